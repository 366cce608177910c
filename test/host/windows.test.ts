// The command on a made-up Windows: see fake-windows.js.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, exec, folder } from "../support/process.js";

const onPosix = process.platform === "win32" ? test.skip : test;
const FAKE = new URL("fake-windows.js", import.meta.url).href;
const PROGRAM = `(import (scheme base)) (write-string "añ😀") (write-string "λ" (current-error-port))`;

const schwa = (args, cwd, busy = 0) =>
  exec(process.execPath, ["--import", FAKE, BIN, ...args], {
    cwd,
    env: { NO_COLOR: "1", SCHWA_TEST_BUSY: String(busy) },
  });

onPosix("a console shows a program's text, and the command's, whatever its code page", async () => {
  const cwd = folder({ "main.scm": PROGRAM });
  const { status, stdout, stderr } = await schwa(["run", "main.scm"], cwd);
  assert.equal([status, stdout, stderr.at(-1)], [0, "añ😀", "λ"]);
  assert.match((await schwa(["run", "año.scm"], cwd)).stderr, "año.scm");
});

onPosix("an output file that is open elsewhere for a moment is still replaced", async () => {
  const cwd = folder({ "main.scm": PROGRAM, "main.wasm": "old" });
  assert.is((await schwa(["build", "main.scm"], cwd, 5)).status, 0);
  assert.ok(WebAssembly.validate(readFileSync(join(cwd, "main.wasm"))));
});

onPosix("one that stays open is left as it was, with a message", async () => {
  const cwd = folder({ "main.scm": PROGRAM, "main.wasm": "old" });
  const { status, stderr } = await schwa(["build", "main.scm"], cwd, Infinity);
  assert.is(status, 1);
  assert.match(stderr, "cannot write main.wasm");
  assert.is(readFileSync(join(cwd, "main.wasm"), "utf8"), "old");
  assert.equal(readdirSync(cwd).sort(), ["main.scm", "main.wasm"]);
});

test.run();
