// ES modules and npm packages, imported by Scheme.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { run } from "../../dist/host/index.js";
import { exec, folder, schwa } from "../support/process.js";
import { recorder } from "./support.js";

const json = JSON.stringify;

const cwd = folder({
  "package.json": json({ type: "module", dependencies: { "@acme/shout": "1", twice: "1", absent: "1" } }),
  "src/main.scm": `(import (scheme base) (scheme write) (acme shout) (util greet) (js "./effect.js")
    (rename (js "twice" default then) (default twice)) (prefix (js "node:path" basename) path:))
    (write (list (twice 21) then (path:basename "/a/b") (shout (greet))))`,
  "src/effect.js": 'console.log("effect");',
  "src/util/greet.sld": `(define-library (util greet) (import (js "../../words.js" |the greeting|))
    (export (rename |the greeting| greet)))`,
  "words.js": 'const greet = () => "hi"; export { greet as "the greeting" };',
  "node_modules/twice/package.json": json({ type: "module", exports: { import: "./index.js" } }),
  "node_modules/twice/index.js": "export default (n) => 2 * n; export const then = () => {};",
  "node_modules/@acme/shout/package.json": json({
    schwa: { libraries: "lib" },
    dependencies: { marks: "1" },
  }),
  "node_modules/@acme/shout/lib/acme/shout.sld": `(define-library (acme shout) (import (scheme base) (marks))
    (export shout) (begin (define (shout text) (string-append text mark))))`,
  "node_modules/@acme/shout/node_modules/marks/package.json": json({ schwa: { libraries: "." } }),
  "node_modules/@acme/shout/node_modules/marks/marks.sld":
    '(define-library (marks) (import (scheme base)) (export mark) (begin (define mark "!")))',
  "out/.keep": "",
});

const EXPECTED = { status: 0, stdout: 'effect\n(42 #<js function then> "b" "hi!")', stderr: "" };

test("schwa run imports packages, built-in modules, files, and the Scheme libraries of packages", async () => {
  assert.deepEqual(await schwa(["run", "-O0", "src/main.scm"], { cwd }), EXPECTED);
});

test("so does a module that is built into another folder, alone or by its ES module", async () => {
  const built = await schwa(["build", "-O0", "src/main.scm", "--js", "-o", "out/main.wasm"], { cwd });
  assert.equal(built.stderr, "");
  assert.ok(!readFileSync(join(cwd, "out/main.wasm")).includes(cwd));
  assert.deepEqual(await schwa(["run", "out/main.wasm"], { cwd }), EXPECTED);
  assert.deepEqual(await exec(process.execPath, ["out/main.js"], { cwd }), EXPECTED);
});

test("an embedder gives the modules", async () => {
  const wasm = readFileSync(join(cwd, "out/main.wasm"));
  const modules = {
    "../src/effect.js": {},
    "../src/util/../../words.js": { "the greeting": () => "yo" },
    twice: { default: () => 0, then: 1 },
    "node:path": { basename: () => 2 },
  };
  const stdout = recorder();
  assert.deepEqual([await run(wasm, { modules, stdout }), stdout.text], [0, '(0 1 2 "yo!")']);
  await assert.rejects(run(wasm), {
    name: "ModuleError",
    message: /greet\.sld:1:38 needs that module in the option 'modules'/,
  });
});

test("a missing export, file or package is an error that has the place of its import", async () => {
  const complaint = async () => {
    const { status, stderr } = await schwa(["run", "-O0", "src/main.scm"], { cwd });
    assert.equal(status, 1);
    return stderr.replace(/^schwa: cannot run src\/main\.scm: the import of /, "");
  };
  writeFileSync(join(cwd, "node_modules/twice/index.js"), "export default 1;");
  assert.equal(
    await complaint(),
    '"twice" at main.scm:2:13 names `then`, which that module does not export\n',
  );
  rmSync(join(cwd, "node_modules/twice/index.js"));
  assert.match(await complaint(), /^"twice" at main\.scm:2:13 fails: there is no file .*index\.js\n$/);
  rmSync(join(cwd, "node_modules/twice"), { recursive: true });
  const missing = `"twice" at main.scm:2:13 fails: there is no such package; install it with 'npm install twice'\n`;
  assert.equal(await complaint(), missing);
  const { status, stderr } = await schwa(["build", "-O0", "src/main.scm"], { cwd });
  assert.deepEqual([status, stderr], [0, `schwa: warning: the import of ${missing}`]);
});

test("the folders of -I come before those of packages", async () => {
  writeFileSync(join(cwd, "out/marks.sld"), "(define-library (marks) (export))");
  const { stderr } = await schwa(["check", "-I", "out", "src/main.scm"], { cwd });
  assert.match(stderr, /^node_modules\/@acme\/shout\/lib\/acme\/shout\.sld:2:\d+: error: .*`mark`/);
});

test.run();
