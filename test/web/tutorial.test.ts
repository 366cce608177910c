// docs/tutorial.md, followed on the packed package.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { exec, ROOT } from "../support/process.js";
import { browserSuite, eventually } from "./browser.js";
import { project, viteBuild } from "./project.js";
import { visit } from "./server.js";

const test = browserSuite("tutorial");

test("goes from a new project to a tested library in a page", async ({ page }) => {
  const cwd = project();
  const schwa = (...args: string[]) =>
    exec(process.execPath, ["node_modules/schwa/dist/cli/schwa.cjs", ...args], { cwd });
  assert.is((await schwa("new", "--web", "words")).status, 0);
  cpSync(join(cwd, "words"), cwd, { recursive: true });
  const { devDependencies } = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
  assert.is(devDependencies.schwa, `file:${join(cwd, "node_modules/schwa")}`);
  // npm runs this script of a package that a project links to.
  assert.is((await exec("npm", ["run", "prepare"], { cwd: join(cwd, "node_modules/schwa") })).status, 0);

  const blocks = [
    ...readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").matchAll(/```(?:scheme|js)\n([^]*?)```/g),
  ];
  ["test/words-test.scm", "words.sld", "main.js"].forEach((name, i) =>
    writeFileSync(join(cwd, name), blocks[i][1]),
  );
  const [tested, built] = await Promise.all([schwa("test", "-O0", "test/words-test.scm"), viteBuild(cwd)]);
  assert.match(tested.stdout, "\n2 passed, 0 failed in 1 file\n");
  assert.is(built.stderr, "");
  await visit(page, join(cwd, "dist"), () =>
    eventually(async () => {
      await page.fill("input", "one two three");
      return page.textContent("output");
    }, "Words: 3"),
  );
});

test.run();
