// The ES module of a program, as Node's entry point; and modules with --inline.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { BIN, exec, folder, schwa } from "../support/process.js";

const cwd = folder({
  "package.json": '{ "type": "module" }',
  "tool.scm": `(import (scheme base) (scheme write) (scheme read) (scheme file) (scheme process-context) (schwa js))
    (define (say . items) (write items) (newline) (flush-output-port))
    (define (soon thunk) ((js-global "setTimeout") thunk 20))
    (case (string->symbol (or (get-environment-variable "SCENE") "imported"))
      ((imported) (say (command-line) (read-line)) (exit 3))
      ((files) (with-output-to-file (cadr (command-line)) (lambda () (write (read-line)))) (exit 3))
      ((late) (soon (lambda () (vector-ref (command-line) 0))))
      ((input) (say (read-char))
               (soon (lambda () (say 'timer) (say 'second (read-line))))
               (say 'first (read-line)))
      ((datum) (soon (lambda () (say (read (open-input-string "(#0=other #0#)")))))
               (say (read))))`,
  "importer.js": 'import { status } from "./tool.js"; console.log("status", status);',
  "half.sld": `(define-library (half) (import (scheme base) (js "node:path" basename)) (export half)
    (begin (define (half n) (basename (number->string (/ n 2))))))`,
  "worker.js": `import { parentPort } from "node:worker_threads"; import { half } from "./half.js";
    parentPort.once("message", (n) => parentPort.postMessage(half(n)));`,
  "main.js": `import { Worker } from "node:worker_threads";
    new Worker("./worker.js").on("message", console.log).postMessage(8);`,
});

const node = (args: string[], SCENE: string, input = "") =>
  exec(process.execPath, args, { cwd, env: { SCENE }, input });

test.before(() => schwa(["build", "tool.scm", "--js"], { cwd }));

test("it is a command, with arguments, an environment, input, files and a status", async () => {
  symlinkSync(join(cwd, "tool.js"), join(cwd, "link.js"));
  for (const name of ["tool.js", "tool", "link.js"]) {
    assert.deepEqual(await node([name, "out.txt"], "files", name), { status: 3, stdout: "", stderr: "" });
    assert.equal(readFileSync(join(cwd, "out.txt"), "utf8"), `"${name}"`);
  }
});

test("an error in its callback is reported as under schwa run", async () => {
  const { status, stderr } = await node(["tool.js"], "late");
  assert.equal(status, 70);
  assert.match(stderr, /^error: vector-ref: expected a vector, got .*\n {2}.*tool\.scm:7:\d+\n$/);
});

test("imported, it has none of those", async () => {
  const stdout = '(("program") #<eof>)\nstatus 3\n';
  assert.deepEqual(await node(["importer.js", "x"], "files", "line"), { status: 0, stdout, stderr: "" });
});

/** Gives a program the start of its input, and the rest once it has printed `cue`. */
async function converse(args: string[], SCENE: string, [start, cue, rest]: string[]): Promise<string> {
  const child = spawn(process.execPath, args, { cwd, env: { SCENE }, timeout: 60_000 });
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk).endsWith(cue) && child.stdin.write(rest));
  child.stdin.write(start);
  assert.deepEqual(await once(child, "close"), [0, null]);
  return stdout;
}

for (const args of [["tool.js"], [BIN, "run", "tool.wasm"]]) {
  test(`timers run while ${args.at(-1)} waits for input, and two readers keep their lines apart`, async () => {
    const stdout = await converse(args, "input", ["xab", "(timer)\n", "c\nd\n"]);
    assert.equal(stdout, '(#\\x)\n(timer)\n(first "abc")\n(second "d")\n');
  });
}

test("a callback may read while a read waits in the middle of a datum", async () => {
  const stdout = await converse(["tool.js"], "datum", ["(#0=one #0# hal", "other))\n", "f #0#)"]);
  assert.equal(stdout, "((other other))\n((one one half one))\n");
});

test("--inline writes one module with no top-level await, which a worker can import", async () => {
  assert.equal(
    (await schwa(["build", "half.sld", "--inline"], { cwd })).stderr,
    "schwa: --inline needs --js\n",
  );
  await schwa(["build", "half.sld", "--js", "--inline", "-O0"], { cwd });
  assert.ok(!existsSync(join(cwd, "half.wasm")));
  assert.doesNotMatch(readFileSync(join(cwd, "half.js"), "utf8"), /= await (instantiate|run)\(/);
  assert.deepEqual(await node(["main.js"], ""), { status: 0, stdout: "4\n", stderr: "" });
});

test.run();
