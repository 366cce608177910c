// Control that crosses: requests, callbacks, errors, waiting and continuations.
import assert from "node:assert/strict";
import { suite } from "uvu";
import { instantiate, SchemeError } from "../../dist/host/index.js";
import { BUILDS_AND_RELEASED, later, recorder, subject, thrownBy } from "./support.js";

const throwing = (value: unknown) => () => {
  throw value;
};

for (const [name, options] of BUILDS_AND_RELEASED) {
  const test = suite(`calls, ${name}`);
  const fresh = async (host = {}) => (await instantiate(subject(options), host)).exports;
  let scheme;
  test.before(async () => void (scheme = await fresh({ globals: { secret: 7 } })));

  test("properties, methods and constructors", () => {
    assert.equal(scheme["js-global"]("Math"), Math);
    assert.deepEqual([scheme["js-global"]("secret"), scheme["js-global"]("nothing")], [7, undefined]);
    const object = scheme["js-object"]("a", 1, "__proto__", 2, 3, [4]);
    assert.deepEqual(Object.entries(object), [
      ["3", [4]],
      ["a", 1],
      ["__proto__", 2],
    ]);
    const symbol = scheme.opaque()[1];
    scheme["js-set!"](object, symbol, "x");
    scheme["js-delete!"](object, "a");
    assert.deepEqual([object.name, scheme["js-ref"](object, symbol), "a" in object], ["x", "x", false]);
    const date = scheme["js-new"](Date, 86_400_000);
    assert.equal(scheme["js-invoke"](date, "getUTCDate"), 2);
    assert.equal(scheme["js-invoke"]("abc", "slice", 1), "bc");
    assert.equal(scheme["js-invoke"](Number, "parseInt", "ff", 16), 255);
    assert.equal(scheme["js-ref"](Map.prototype, Symbol.toStringTag), "Map");
    assert.deepEqual(
      [Date, Map].map((Type) => scheme["js-instance-of?"](date, Type)),
      [true, false],
    );
    assert.deepEqual(
      [date, Date, 1].map((x) => scheme["js-typeof"](x)),
      ["object", "function", "number"],
    );
  });

  test("a wrong operand is an error that names the procedure", () => {
    const cases = [
      ["js-global", [1.5], /^js-global: expected a string, a symbol or an index, got 1.5$/],
      ["js-ref", [null, "a"], /^js-ref: expected something other than null or undefined/],
      ["js-set!", [[1], 0, 2], /^js-set!: expected a JavaScript object, got #\(1\)$/],
      ["js-delete!", ["a", 0], /^js-delete!: expected a JavaScript object/],
      [
        "js-call",
        [{}],
        options.released ? /got #<js-value>$/ : /^js-call: expected a function, got #<js \{\}>$/,
      ],
      ["js-invoke", [{}, "go"], /js-invoke: the method go is undefined, not a function$/],
      ["js-new", [scheme.identity], /^js-new: expected a JavaScript constructor/],
      ["js-instance-of?", [1, 2], /^js-instance-of\?: expected a JavaScript constructor/],
      ["js-object", ["a"], /^js-object: there is no value for the key "a"$/],
    ];
    for (const [who, args, message] of cases) {
      assert.throws(() => scheme[who](...args), { name: "SchemeError", message });
    }
  });

  test("calls nest while the heap moves", () => {
    const nest = (n) => (n === 0 ? 0 : scheme["churn-around"](nest, n - 1));
    assert.equal(nest(5), 10);
  });

  // Too deep to collect at every poll.
  if (!options.gcStress)
    test("nesting without end is an error, and not the end of the instance", () => {
      let depth = 0;
      const again = () => (depth++, scheme["js-call"](again));
      assert.throws(again, { name: "SchemeError", message: /nested too deeply/ });
      assert.ok(depth > 500, `only ${depth} calls`);
      assert.equal(scheme.depth(1_000_000), 1_000_000);
    });

  test("a raised object is thrown as a SchemeError", () => {
    const error = thrownBy(() => scheme.fail(1, "two"));
    assert.ok(error instanceof SchemeError && !("cause" in error));
    assert.deepEqual([error.message, error.irritants], ['on purpose: 1 "two"', [1, "two"]]);
    assert.equal(thrownBy(() => scheme.throw(42)).payload, 42);
    const wrong = thrownBy(() => scheme.first(5));
    assert.equal(wrong.message, "car: expected a pair, got 5");
    assert.match(wrong.backtrace, /^ {2}in first, subject\.sld:\d+:\d+\n$/);
    scheme.show(1);
    assert.equal(thrownBy(() => scheme.car(5)).backtrace, "");
    assert.throws(() => scheme.identity(), SchemeError);
    assert.equal(scheme.identity(1), 1);
  });

  test("an exception arrives as an error object, and goes on as a cause", () => {
    const cause = new TypeError("from outside");
    assert.deepEqual(scheme.rescue(throwing(cause)), ["js", "TypeError: from outside", cause]);
    assert.deepEqual(scheme.rescue(throwing(new Error("plain"))).slice(0, 2), ["js", "plain"]);
    assert.deepEqual(scheme.rescue(throwing(undefined)), ["js", "undefined", undefined]);
    assert.match(scheme.rescue(throwing(Object.create(null)))[1], /no text/);
    assert.equal(thrownBy(() => scheme["js-call"](throwing(cause))).cause, cause);
  });

  test("a Scheme error passes through JavaScript's handlers, and is itself again after them", () => {
    assert.deepEqual(
      scheme.rescue(() => scheme.fail()),
      ["scheme", "on purpose:"],
    );
    const box = scheme.wrap(1);
    assert.deepEqual(
      scheme.rescue(() => scheme.throw(box)),
      ["raised", box],
    );
    assert.equal(
      scheme.rescue(() => thrownBy(() => scheme.throw(3)).payload),
      3,
    );
  });

  test("an error leaves each wind once, on its own side of JavaScript", () => {
    const inner = () => scheme["guarded-wind"]("b", scheme.fail);
    assert.equal(
      scheme["guarded-wind"]("a", () => (thrownBy(inner), scheme.events().join())),
      "in a,in b,out b",
    );
    assert.throws(() => scheme["guarded-wind"]("a", inner));
    assert.equal(scheme.events().join(), "out a,in a,in b,out b,out a");
  });

  test("a callback sees the parameters of the call around it", () => {
    assert.equal(
      scheme["with-level"](3, () => scheme["read-level"]()),
      3,
    );
    assert.equal(scheme["read-level"](), 0);
  });

  test("waiting calls have their own parameters and handlers", async () => {
    const failing = later(0, 10).then(throwing(new Error("no")));
    const calls = [later("a", 20), failing, "c"].map((promise, i) =>
      scheme["await-at-level"](i + 1, promise),
    );
    assert.equal(scheme["read-level"](), 0);
    assert.deepEqual(await Promise.all(calls), [
      ["a", 1],
      ["caught", 2],
      ["c", 3],
    ]);
  });

  test("rejections cross both ways", async () => {
    const cause = new Error("refused");
    assert.deepEqual(await scheme["await-rescue"](Promise.reject(cause)), ["js", "refused", cause]);
    await assert.rejects(scheme["await-then-fail"](later(5)), { message: "car: expected a pair, got 5" });
  });

  test("a callback may wait for longer than the call around it", async () => {
    const pending = scheme["guarded-wind"]("a", () => scheme["await-then-fail"](later(5)));
    await assert.rejects(pending, /expected a pair/);
    assert.equal(scheme.events().join(), "in a,out a");
  });

  test("a jump out of a callback clears JavaScript's frames, even if they catch it", () => {
    const seen = [];
    assert.equal(
      scheme["escape-through"]((callback) => seen.push(callback())),
      "escaped",
    );
    assert.equal(
      scheme["escape-through"]((callback) => seen.push(thrownBy(callback).message)),
      "escaped",
    );
    assert.deepEqual(seen, ["a Scheme continuation is jumping out of this call"]);
    assert.equal(scheme.events().join(), Array(2).fill("in outer,in inner,out inner,out outer").join());
    assert.equal(
      scheme["escape-through"]((callback) => scheme["js-call"](() => callback())),
      "escaped",
    );
    scheme.events();
  });

  test("a jump into a callback that has returned is an error", () => {
    assert.equal(
      scheme["capture-in"]((callback) => callback()),
      1,
    );
    assert.throws(() => scheme["re-enter"](), {
      name: "SchemeError",
      message: /cannot jump back into a callback/,
    });
  });

  test("a generator goes on from one call to the next", () => {
    assert.deepEqual(
      Array.from({ length: 5 }, () => scheme["next-leaf"]()),
      [1, 2, 3, 4, false],
    );
  });

  test("output is sent before JavaScript runs", async () => {
    const stdout = recorder();
    (await fresh({ stdout })).say("x", () => (stdout.text += "|"));
    assert.equal(stdout.text, "x|x");
  });

  test("Scheme cannot be called while it is in the middle of something", async () => {
    const array = Object.defineProperty([0], 0, { get: () => scheme.identity(1) });
    assert.throws(() => scheme.identity(array), /cannot call Scheme from/);
    assert.equal(scheme.identity(1), 1);
    const noisy = await fresh({ stdout: () => noisy.identity(1) });
    assert.throws(() => noisy.say("x", () => 0), /cannot call Scheme from/);
    assert.throws(() => noisy.identity(1), /stopped at an earlier exception/);
  });

  test("exit stops the instance, from any depth", async () => {
    const leaving = await fresh();
    assert.throws(() => leaving.rescue(() => leaving.leave(3)), {
      name: "SchemeError",
      message: /status 3$/,
    });
    assert.throws(() => leaving.identity(1), /has exited/);
  });

  test.run();
}
