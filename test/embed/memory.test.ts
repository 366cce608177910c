// Handles are released, on both sides. The measuring needs a process of its own, to ask for collections.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "uvu";
import { exec, folder, ROOT } from "../support/process.js";
import { subject } from "./support.js";

const MEBIBYTE = 2 ** 20;

let figures;
test.before(async () => {
  const cwd = folder({ "subject.wasm": await subject({ maxHeap: 128 * MEBIBYTE }) });
  const script = join(ROOT, "test/embed/measure-memory.js");
  const { status, stdout, stderr } = await exec(process.execPath, ["--expose-gc", script], { cwd });
  figures = status === 0 ? JSON.parse(stdout) : { failure: `${status}: ${stderr}` };
});

for (const kind of ["handles", "arrays"]) {
  test(`a million crossings of fresh ${kind} leave memory flat`, () => {
    assert.equal(figures.failure, undefined);
    const { early, late } = figures[kind];
    // A leak of 8 bytes a call would add 6 MiB between the two.
    assert.ok(late.javascript - early.javascript < 2 * MEBIBYTE, JSON.stringify(figures));
    assert.ok(late.wasm - early.wasm < 2 * MEBIBYTE, JSON.stringify(figures));
  });
}

test("a value lives as long as the other side holds it, and no longer", () => {
  assert.deepEqual(figures.alive, {
    whileHeld: true,
    afterward: false,
    ofAbandonedWait: false,
    ofFailedArgument: false,
    ofFailedResult: false,
    ofRefusedCall: false,
  });
});

test.run();
