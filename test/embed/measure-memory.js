// Prints, as JSON, what memory.test.ts asserts. Needs --expose-gc, and subject.wasm in the working folder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { instantiate } from "../../dist/host/index.js";

const { exports: scheme, memory, collect } = await instantiate(readFileSync("subject.wasm"));

const CALLS_A_ROUND = 5;
const ROUNDS_A_TASK = 5000;

/** JavaScript reports dead handles only in a task after the collection that finds them. */
async function settle() {
  await setImmediate();
  globalThis.gc();
  await setImmediate();
}

async function measureAfter(calls) {
  for (let round = 0; round < calls / CALLS_A_ROUND; round++) {
    const box = scheme.wrap({ round });
    const add = scheme.adder(round);
    if (scheme["js-call"](() => add(scheme.unwrap(box).round)) !== 2 * round) throw new Error("wrong sum");
    if (round % ROUNDS_A_TASK === 0) await settle();
  }
  await settle();
  collect();
  await settle();
  return { javascript: process.memoryUsage().heapUsed, wasm: memory.buffer.byteLength };
}

/** Each round has three crossings, of arrays that stand for their originals. It never yields. */
async function measureArraysAfter(crossings) {
  const source = { nested: () => [[1, "two"], {}], bytes: () => new Uint8Array(64) };
  const ring = () => ((array) => (array.push(array), array))([]);
  for (let round = 0; round < crossings / 3; round++) {
    scheme["js-invoke"](source, "nested");
    scheme["js-invoke"](source, "bytes");
    scheme["js-call"](ring);
  }
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { javascript: heapUsed + arrayBuffers, wasm: memory.buffer.byteLength };
}

async function survives(reference) {
  for (let i = 0; i < 3; i++) {
    await settle();
    collect();
  }
  return reference.deref() !== undefined;
}

function watched(use) {
  const object = {};
  use(object);
  return new WeakRef(object);
}

const early = await measureAfter(250_000);
const late = await measureAfter(750_000);

const arrays = { early: await measureArraysAfter(250_000), late: await measureArraysAfter(750_000) };

const boxes = [];
const boxed = watched((object) => boxes.push(scheme.wrap(object)));
const whileHeld = await survives(boxed);
boxes.pop();
const afterward = await survives(boxed);
const ofAbandonedWait = await survives(
  watched((object) => scheme["await-at-level"](object, new Promise(() => {}))),
);

const unreadable = Object.defineProperty([], 0, { get: () => assert.fail("unreadable") });
const ofFailedArgument = await survives(
  watched((object) => assert.throws(() => scheme.identity([object, unreadable]), /unreadable/)),
);
const ofFailedResult = await survives(
  watched((object) => assert.throws(() => scheme["too-many-views"](object), /too many views/)),
);

// The news that this box is dead is waiting when a call is refused.
const inDeadBox = watched((object) => scheme.wrap(object));
await settle();
await settle();
assert.throws(() => scheme.identity(new Uint8Array(2 ** 28)), /too large/);
const ofRefusedCall = await survives(inDeadBox);

const alive = { whileHeld, afterward, ofAbandonedWait, ofFailedArgument, ofFailedResult, ofRefusedCall };
console.log(JSON.stringify({ handles: { early, late }, arrays, alive }));
