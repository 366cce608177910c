// Scheme's values, procedures and errors, as JavaScript sees them.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { test } from "uvu";
import { instantiate } from "../../dist/host/index.js";
import { subject, thrownBy } from "./support.js";

let scheme;
test.before(async () => void ({ exports: scheme } = await instantiate(subject())));

test("a handle has a text, and a ratio is a number that comes back exact", () => {
  const [list, symbol, char, half] = scheme.opaque();
  assert.deepEqual(
    [`${list}`, `${symbol}`, `${char}`, `${half}`, list + "!"],
    ["(1 2)", "name", "#\\a", "1/2", "(1 2)!"],
  );
  assert.deepEqual([half + 1, Math.abs(half), half < 1, scheme.show(half)], [1.5, 0.5, true, "1/2"]);
  assert.equal(inspect({ box: scheme.wrap("a") }), '{ box: SchemeValue #<box "a"> }');
  assert.equal(JSON.stringify(scheme.opaque()), '[[1,2],"name","a",0.5,[],"#<eof>"]');
});

test("a list is iterable, and nothing else is", () => {
  const [list, symbol, , , empty] = scheme.opaque();
  assert.deepEqual([[...list], [...empty], Symbol.iterator in symbol], [[1, 2], [], false]);
});

test("a handle can be described inside a callback, and logged after an exit", async () => {
  const [list] = scheme.opaque();
  assert.equal(
    scheme["js-call"](() => `${list}`),
    "(1 2)",
  );
  const { exports: leaving } = await instantiate(subject());
  const box = leaving.wrap(1);
  thrownBy(() => leaving.leave(0));
  assert.equal(inspect(box), "SchemeValue");
});

test("a call drops the arguments that no clause takes", () => {
  assert.deepEqual([1, 2].map(scheme.adder(10)), [11, 12]);
  assert.deepEqual([[1, 2]].map(scheme["count-arguments"]), [3]);
  assert.equal(scheme.identity(...Array(100).keys()), 0);
  // Those that are dropped are not even read.
  assert.equal(scheme.identity(1, Object.defineProperty([0], 0, { get: assert.fail })), 1);
  assert.throws(() => scheme["same?"](1), /same\?: expected 2 arguments, got 1/);
});

test("a function has its length, and an export its name", () => {
  const functions = [scheme.churn, scheme.adder(1), scheme["same?"], scheme["js-invoke"], scheme["js-set!"]];
  assert.deepEqual(
    functions.map(({ length }) => length),
    [0, 1, 2, 2, 3],
  );
  assert.equal(scheme["same?"].name, "same?");
});

test("an export's arguments and results are plain copies, even once it has been a callback", () => {
  const array = [1, 2];
  scheme["js-invoke"](array, "map", scheme.identity);
  assert.notEqual(scheme.identity(array), array);
  scheme["js-invoke"](array, "push", 3);
  assert.deepEqual(array, [1, 2]);
  assert.notEqual(scheme["js-ref"]({ array }, "array"), array);
});

test("a stack begins with Scheme's frames, and goes on with the caller's", () => {
  const { stack } = thrownBy(() => scheme.first(5));
  assert.match(
    stack,
    /^SchemeError: car: expected a pair, got 5\n {4}at first \(subject\.sld:\d+:\d+\)\n {4}at .*handles\.test\.ts/,
  );
});

test("an error that passes through a callback keeps the place where it began", () => {
  const { stack } = thrownBy(() => scheme["churn-around"](() => scheme.first(5), 1));
  assert.match(stack, /^.*\n {4}at first \(subject\.sld:.*\n {4}at churn-around \(subject\.sld:/);
});

test.run();
