// Values that cross, with the optimizer and with a collection at every poll.
import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { suite } from "uvu";
import { instantiate, SchemeValue } from "../../dist/host/index.js";
import { BUILDS_AND_RELEASED, subject } from "./support.js";

for (const [name, options] of BUILDS_AND_RELEASED) {
  const test = suite(`values, ${name}`);
  /** Sizes that pass the usual room for a message, unless every poll collects. */
  const many = options.gcStress ? 200 : 100_000;
  let scheme;
  test.before(async () => void ({ exports: scheme } = await instantiate(subject(options))));

  test("exports are named as in Scheme, and a variable gives its value", () => {
    assert.equal(scheme.answer, 42);
    assert.equal(scheme["same?"](1, 1), true);
    assert.equal(scheme.toString, undefined);
  });

  test("integers are exact, and BigInts only past 2^53", () => {
    for (const bits of [0n, 30n, 31n, 32n, 53n, 62n, 64n, 200n]) {
      for (const n of [-1n, 0n, 1n].flatMap((step) => [2n ** bits + step, -(2n ** bits) + step])) {
        const expected = Number.isSafeInteger(Number(n)) ? Number(n) : n;
        assert.equal(scheme.show(n), String(n));
        assert.equal(scheme.show(expected), String(n));
        assert.equal(scheme.identity(expected), expected);
      }
    }
    assert.equal(scheme.show(-0), "0");
  });

  test("other numbers are flonums", () => {
    assert.equal(scheme.show([0.5, 2 ** 53, NaN, -Infinity]), "#(0.5 9007199254740992.0 +nan.0 -inf.0)");
    assert.deepEqual(scheme.identity([5e-324, 1e300, NaN]), [5e-324, 1e300, NaN]);
  });

  test("booleans, undefined and null", () => {
    assert.deepEqual(scheme.identity([true, false, undefined, null]), [true, false, undefined, null]);
    assert.equal(scheme.show([true, false]), "#(#t #f)");
    assert.deepEqual(
      [null, undefined, false].map((x) => scheme["js-null?"](x)),
      [true, false, false],
    );
    assert.deepEqual(
      [null, undefined, false].map((x) => scheme["js-undefined?"](x)),
      [false, true, false],
    );
  });

  test("strings are code points, and a lone surrogate is replaced", () => {
    for (const text of ["", "a\0b", "\ufeffañ😀", "😀é".repeat(100_000)])
      assert.ok(scheme.identity(text) === text);
    assert.equal(scheme.identity("\ud83d.\ude00\ud83d"), "\ufffd.\ufffd\ufffd");
  });

  test("typed arrays are copied to numeric vectors and back", () => {
    const arrays = [
      Int8Array,
      Uint8Array,
      Int16Array,
      Uint16Array,
      Int32Array,
      Uint32Array,
      Float32Array,
      Float64Array,
    ]
      .map((Type) => Type.of(9, 1, 2, 3).subarray(1))
      .concat([BigInt64Array, BigUint64Array].map((Type) => Type.of(1n, 2n, 3n)));
    assert.deepEqual(scheme.identity(arrays), arrays);
    const tags = "s8 u8 s16 u16 s32 u32 f32 f64 s64 u64".split(" ");
    const texts = tags.map((tag) => (tag[0] === "f" ? `#${tag}(1.0 2.0 3.0)` : `#${tag}(1 2 3)`));
    assert.deepEqual(
      arrays.map((array) => scheme.show(array)),
      texts,
    );
    assert.equal(
      scheme.show([Buffer.from("hi"), runInNewContext("Uint8Array.of(7)")]),
      "#(#u8(104 105) #u8(7))",
    );
    assert.deepEqual(scheme.identity(new Uint8Array()), new Uint8Array());
    const large = Uint8Array.from({ length: 1_000_003 }, (_, i) => i % 251);
    assert.deepEqual(scheme.identity(large), large);
  });

  test("arrays keep their sharing and cycles, at any depth", () => {
    const ring = [1];
    ring.push(ring);
    assert.equal(scheme.show(ring), "#0=#(1 #0#)");
    const [a, b] = scheme.identity([ring, ring]);
    assert.ok(a === b && a[1] === a && a !== ring);
    let nest = [];
    for (let i = 0; i < many; i++) nest = [nest];
    let depth = 0;
    for (nest = scheme.identity(nest); nest.length > 0; nest = nest[0]) depth++;
    assert.equal(depth, many);
  });

  test("any tree of data comes back equal", () => {
    const number = fc.double().filter((x) => !Object.is(x, -0));
    const leaf = fc.oneof(
      number,
      fc.maxSafeInteger(),
      fc.boolean(),
      fc.string({ unit: "binary" }),
      fc.uint8Array(),
    );
    const { tree } = fc.letrec((tie) => ({ tree: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie("tree"))) }));
    const property = fc.property(tree, (value) => assert.deepEqual(scheme.identity(value), value));
    fc.assert(property, { numRuns: options.gcStress ? 20 : 300 });
  });

  test("any count of arguments and of values", () => {
    for (const count of [0, 1, 2, 3, 7, many / 5]) {
      assert.equal(scheme["count-arguments"](...Array(count).fill(1)), count);
    }
    assert.deepEqual([scheme.several(), scheme.several(1), scheme.several(1, "b")], [undefined, 1, [1, "b"]]);
  });

  test("other Scheme values are handles that keep their identity while they move", () => {
    const handles = scheme.opaque();
    assert.ok(handles.every((handle) => handle instanceof SchemeValue));
    const add = scheme.adder(40);
    scheme.churn();
    assert.equal(scheme.show(handles), "#((1 2) name #\\a 1/2 () #<eof>)");
    for (const handle of [...handles, add]) assert.equal(scheme.identity(handle), handle);
    assert.equal(scheme.opaque()[1], handles[1]);
    assert.equal(add(2), 42);
  });

  test("other JavaScript values keep theirs", () => {
    for (const value of [
      {},
      () => 1,
      Symbol("s"),
      new Uint8ClampedArray(1),
      new DataView(new ArrayBuffer(1)),
    ]) {
      const box = scheme.wrap(value);
      scheme.churn();
      assert.equal(scheme.unwrap(box), value);
      assert.equal(scheme["same?"](value, value), true);
      assert.equal(scheme["js-value?"](value), true);
    }
    assert.equal(scheme["js-value?"](scheme.identity), false);
  });

  test("a handle of another instance is only an object", async () => {
    const { exports: other } = await instantiate(subject(options));
    const box = other.wrap(1);
    assert.equal(scheme.identity(box), box);
    assert.throws(() => scheme.unwrap(box), /expected a box/);
    assert.equal(scheme["js-call"](other.adder(1), 2), 3);
  });

  test("a view shares its bytes, and is emptied when Scheme next runs", () => {
    const view = scheme["view-of-pixels"]();
    view[3] = 7;
    assert.equal(scheme.pixels()[3], 7);
    assert.equal(view.length, 0);
    const painted = scheme["paint-with"]((a, b) => [a.fill(1), b.fill(2)]);
    assert.deepEqual(painted, Uint8Array.of(1, 1, 2, 2, 2));
  });

  test("an image is made of a view and a width", () => {
    assert.throws(() => scheme["image-of-pixels"](3), /js-image-data: the bytes are not whole rows/);
    assert.throws(() => scheme["image-of-pixels"](1), /js-image-data: there is no ImageData/);
    globalThis.ImageData = class {
      constructor(data, width) {
        Object.assign(this, { data, width });
      }
    };
    try {
      const { data, width } = scheme["image-of-pixels"](2);
      assert.deepEqual([data.constructor, data.length, width], [Uint8ClampedArray, 16, 2]);
      data[5] = 300;
      assert.equal(scheme.pixels()[5], 255);
    } finally {
      delete globalThis.ImageData;
    }
  });

  test.run();
}
