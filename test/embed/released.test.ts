// What the first release built. calls.test.ts and values.test.ts run its library too.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { test } from "uvu";
import { instantiate, run } from "../../dist/host/index.js";
import { check } from "../../dist/index.js";
import { exec, folder, schwa } from "../support/process.js";
import { fileHere, recorder, subject } from "./support.js";

const cwd = folder({
  "program.wasm": fileHere("released/program.wasm"),
  "program.js": fileHere("released/program.js"),
  "main.js": 'console.log((await import("./program.js")).status);',
  "package.json": '{ "type": "module" }',
});

test("its program runs under the host, under the command, and by its own ES module", async () => {
  const stdout = recorder();
  assert.equal(await run(fileHere("released/program.wasm"), { args: ["a"], stdout }), 3);
  assert.equal(stdout.text, '#(16 1 4)("a")\n');
  assert.deepEqual(await schwa(["run", "program.wasm", "--", "a"], { cwd }), {
    status: 3,
    stdout: stdout.text,
    stderr: "",
  });
  assert.deepEqual(await exec(process.execPath, ["main.js"], { cwd }), {
    status: 0,
    stdout: "#(16 1 4)\n()\n3\n",
    stderr: "",
  });
});

test("its handles, which cannot tell their values, print as they did", async () => {
  const [list] = (await instantiate(subject({ released: true }))).exports.opaque();
  assert.deepEqual([`${list}`, JSON.stringify(list)], ["[object SchemeValue]", "{}"]);
  assert.match(inspect(list), /^SchemeValue/);
});

test("a program may import names of its own that (schwa js) has since been given", async () => {
  const source = `(define-library (mine) (import (scheme base)) (export js-for-each scheme->js)
      (begin (define (js-for-each) 1) (define (scheme->js) 2)))
    (import (scheme base) (only (mine) js-for-each) (rename (schwa js) (js-null? js-method)) (mine))
    (list (js-for-each) (scheme->js) (js-method 1))`;
  // With the new meanings, the first two calls would draw warnings.
  assert.deepEqual(await check(source), []);
});

test.run();
