// What the test run does on a machine that has no browser. The programs on its PATH are stand-ins.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exec, folder, ROOT } from "../support/process.js";

const SUITE = `import { browserSuite } from ${JSON.stringify(join(ROOT, "test/web/browser.ts"))};
  const test = browserSuite("pages");
  test("a page", async () => {});
  test.run();`;

function runSuite(CI: string) {
  const tests = folder({ "package.json": '{ "type": "module" }', "a.test.ts": SUITE });
  const env = { PATH: folder(), SCHWA_CHROMIUM: "", CI };
  return exec(process.execPath, ["--import", "tsx", "node_modules/uvu/bin.js", tests, "test.ts$"], {
    cwd: ROOT,
    env,
  });
}

test("the browser tests are skipped, with a notice", async () => {
  const { status, stdout } = await runSuite("");
  assert.match(stdout, "SKIPPED 1 browser tests. Chromium was not found.");
  assert.is(status, 0);
});

test("in CI they fail", async () => {
  const { status, stdout } = await runSuite("1");
  assert.match(stdout, /FAIL[^]*Chromium was not found/);
  assert.is(status, 1);
});

test("root installs the browsers with apt-get, and nobody else tries", async () => {
  const bin = folder({ "apt-get": '#!/bin/sh\necho "$*" >> log\n', log: "" });
  chmodSync(join(bin, "apt-get"), 0o755);
  for (const uid of [1000, 0]) {
    const script = `process.getuid = () => ${uid};
      import(${JSON.stringify(join(ROOT, "scripts/browsers.js"))}).then((m) => m.installBrowsers())`;
    await exec(process.execPath, ["-e", script], {
      cwd: bin,
      env: { PATH: bin, SCHWA_CHROMIUM: "", SCHWA_FIREFOX: "" },
    });
  }
  assert.is(
    readFileSync(join(bin, "log"), "utf8"),
    "update -qq\ninstall -qq --no-install-recommends chromium firefox-esr\n",
  );
});

test.run();
