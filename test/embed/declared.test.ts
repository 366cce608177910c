// `define-js-export`: its conversions, its errors, its declarations, and the small libraries that it allows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { suite, test } from "uvu";
import { instantiate } from "../../dist/host/index.js";
import { check } from "../../dist/index.js";
import { folder, ROOT, schwa } from "../support/process.js";
import { typeCheck } from "../web/project.js";
import { BUILDS, compiled, compileText, fileHere, later, thrownBy } from "./support.js";

const library = (exports: string, body: string) =>
  `(define-library (test) (import (scheme base) (schwa js)) (export ${exports})\n(begin ${body}))`;

for (const [name, options] of BUILDS) {
  const test = suite(`typed exports, ${name}`);
  let scheme;
  test.before(async () => void ({ exports: scheme } = await instantiate(compiled("declared.sld", options))));

  test("arguments arrive in Scheme's shapes", () => {
    assert.equal(
      scheme.scalars(0.5, 2 ** 40, 5n, true, Buffer.from([1]), "large"),
      "(0.5 1099511627776 5 #t #u8(1) large)",
    );
    assert.equal(
      scheme.scalars(1, -1, -(2n ** 64n), false, new Uint8Array()),
      "(1 -1 -18446744073709551616 #f #u8() #f)",
    );
    assert.equal(
      scheme["show-order"]({ items: [{ price: 1.5, name: "a", extra: 1 }] }),
      '((items ((name . "a") (price . 1.5))) (constructor . #f))',
    );
    assert.deepEqual([scheme.scalars.length, scheme.echo.name], [5, "echo"]);
  });

  test("and results in JavaScript's", () => {
    const all = {
      numbers: [1, 2.5],
      sizes: ["large"],
      counts: new Map([["a", 1n]]),
      note: undefined,
      ["__proto__"]: [Math],
    };
    assert.deepEqual(scheme.echo(all), all);
    assert.equal(String(scheme.untyped()), "1/2");
  });

  test("a wrong argument is named, with its field", () => {
    const all = { numbers: [], sizes: [], counts: new Map() };
    const cases = [
      [() => scheme.scalars("1"), 'scalars: n: expected a number, got "1"'],
      [() => scheme.scalars(1), "scalars: i: expected a safe integer, got undefined"],
      [() => scheme.scalars(1, 2 ** 53), "scalars: i: expected a safe integer, got 9007199254740992"],
      [() => scheme.scalars(1, 1, 1), "scalars: big: expected a bigint, got 1"],
      [() => scheme.scalars(1, 1, 1n, true, [1]), "scalars: data: expected a Uint8Array, got an array"],
      [() => scheme["show-order"](null), "show-order: order: expected an object, got null"],
      [
        () => scheme["show-order"]({ items: [{ name: "a", price: 1 }, { name: "b" }] }),
        "show-order: order.items[1].price: expected a number, got undefined",
      ],
      [
        () => scheme.echo({ ...all, sizes: ["big"] }),
        'echo: all.sizes[0]: expected one of "small", "large", got "big"',
      ],
      [
        () => scheme.echo({ ...all, counts: new Map([["a", 1]]) }),
        'echo: all.counts.get("a"): expected a bigint, got 1',
      ],
      [() => scheme["count!"]({}), "count!: one: expected a record of the type counter, got an object"],
    ];
    for (const [call, message] of cases) assert.throws(call, { name: "TypeError", message });
  });

  test("so is a wrong result, with the line of its declaration", () => {
    const errors = [0, 1, 2, 3, 4].map((which) => thrownBy(() => scheme.wrong(which)));
    assert.deepEqual(
      errors.map(({ message }) => message),
      [
        "wrong: result: expected a list, got 5",
        "wrong: result[]: expected an association list, got 5",
        "wrong: result[].state: there is no such key in ((id . 1))",
        "wrong: result[].id: expected a safe integer, got 1.5",
        "wrong: result[].state: not one of the choices (value, choices): lost #(open done)",
      ],
    );
    const line = String(fileHere("declared.sld")).split("(wrong (which")[0].split("\n").length;
    for (const { stack } of errors) assert.match(stack, new RegExp(`declared\\.sld:${line}:`));
  });

  test("a function is converted both ways, and is itself when it comes again", () => {
    const [size, bad] = [(words: string[]) => words.join().length, () => "no"];
    scheme.listen(size);
    assert.deepEqual(scheme.tell("ab"), [5]);
    scheme.listen(bad);
    assert.throws(() => scheme.tell(""), /listen: listener\(\): expected a safe integer, got "no"/);
    [size, bad].forEach(scheme.unlisten);
    assert.deepEqual(scheme.tell(""), []);
  });

  test("a promise is one even if the call never waits, or fails", async () => {
    assert.equal(await scheme.later(later(["b", "a"])), "(b a)");
    assert.equal(await scheme.twice((n: number) => later(n * 3))(2), 18);
    assert.ok(scheme.refuse("") instanceof Promise);
    await assert.rejects(scheme.refuse("no"), { name: "SchemeError", message: "no" });
    await assert.rejects(scheme.refuse(1), /refuse: why: expected a string/);
    await assert.rejects(scheme.later(later(["c"])), /later: words\[0\]: expected one of/);
    assert.throws(scheme.impatient, /impatient: the call has to wait/);
  });

  test("a record is a handle, of just its own type", () => {
    const counter = scheme["make-counter"]();
    assert.deepEqual([scheme["count!"](counter), scheme.total([counter])], [1, 0.5]);
    assert.throws(
      () => scheme.total([scheme["make-tag"]()]),
      /total: counters\[\]: expected a record of the type counter/,
    );
  });

  test.run();
}

test("a mistake in a type is reported at its place", async () => {
  const cases = [
    ["(f (x strnig)) void", "2:32 `strnig` is not a type", "did you mean `string`?"],
    ["(f (x (list-of))) void", "2:32 this `list-of` has the wrong number of parts", "write (list-of type)"],
    ["(f (x void)) void", "2:32 only a result can be `void`"],
    ["(f) (object (a any) (a any))", "2:47 `a` is here twice"],
    ["(f) car", "2:30 `car` is a variable, and not a record type"],
  ];
  for (const [head, expected, hint] of cases) {
    const [first, ...rest] = await check(library("f", `(define-js-export ${head} 1)`));
    assert.deepEqual(
      [`${first.line}:${first.column} ${first.message}`, first.hint, rest],
      [expected, hint, []],
    );
  }
  const [nested] = await check(library("f", "(define (f) (define-js-export (g) void 1) g)"));
  assert.equal(nested.message, "`define-js-export` must be at top level");
});

test("schwa types writes exact declarations, where TypeScript finds them", async () => {
  const cwd = folder({
    "declared.sld": fileHere("declared.sld"),
    "mine.scm": "",
    "mine.scm.d.ts": "export {};",
    "use.ts": `import * as scheme from "./declared.sld";
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      type Size = "small" | "large";
      type All = { numbers: number[]; sizes: Size[]; counts: Map<string, bigint>; note: string | undefined; __proto__: unknown };
      export const exact: [
        Same<typeof scheme.scalars, (a: number, b: number, c: bigint, d: boolean, e: Uint8Array, f?: Size) => string>,
        Same<ReturnType<typeof scheme.echo>, All>,
        Same<typeof scheme.twice, (f: (n: number) => Promise<number>) => (n: number) => Promise<number>>,
        Same<typeof scheme.refuse, (why: string) => Promise<void>>,
        Same<typeof scheme.count, (one: scheme.Counter) => number>,
      ] = [true, true, true, true, true];
      scheme.echo({ numbers: [], sizes: [], counts: new Map(), ["__proto__"]: 1 });
      // @ts-expect-error Records of two types differ.
      scheme.count(scheme.makeTag());
      // @ts-expect-error Only Scheme makes a record.
      scheme.count({});`,
  });
  assert.deepEqual(await schwa(["types", "declared.sld"], { cwd }), { status: 0, stdout: "", stderr: "" });
  assert.equal(await typeCheck(cwd, "--module", "preserve", "--lib", "es2022", "use.ts"), "");
  assert.match((await schwa(["types", "mine.scm"], { cwd })).stderr, /will not overwrite mine\.scm\.d\.ts/);
});

test("a library of two integer procedures is at most 20 KB gzipped, with its host", async () => {
  const source = readFileSync(join(ROOT, "bench/calls-across-declared.sld"));
  const cwd = folder({ "two.sld": source, "package.json": '{ "type": "module" }' });
  await schwa(["build", "two.sld", "--js"], { cwd });
  const [wasm, js] = ["two.wasm", "two.js"].map((name) => gzipSync(readFileSync(join(cwd, name))).length);
  assert.ok(wasm + js <= 20_000, `${wasm} + ${js}`);
  const { add, factorial, SchemeError } = await import(pathToFileURL(join(cwd, "two.js")).href);
  assert.deepEqual(
    [add(2, 3), add(2 ** 40, -1), factorial(3), factorial(25)],
    [5, 2 ** 40 - 1, 6n, 15511210043330985984000000n],
  );
  assert.throws(() => add(1, "2"), {
    name: "TypeError",
    message: 'add: b: expected a safe integer, got "2"',
  });
  assert.throws(() => add(2 ** 53 - 1, 1), SchemeError);
});

test("a scalar library takes long strings, reports its errors, and stops when its heap is full", async () => {
  const source = library(
    "repeat fail winds hoard",
    `(define left 0)
     (define-js-export (repeat (text string) (scale (optional number))) (optional string)
       (and scale (string-append text (number->string scale) text)))
     (define-js-export (fail (n integer)) void
       (dynamic-wind list (lambda () (error "é:" n "two" '(a))) (lambda () (set! left (+ left 1)))))
     (define-js-export (winds) integer left)
     (define-js-export (hoard) integer (let more ((items '())) (if (eq? items left) 0 (more (cons items items)))))`,
  );
  const wasm = await compileText(source, { maxHeap: 2 ** 24 });
  assert.deepEqual(WebAssembly.Module.imports(new WebAssembly.Module(wasm)), []);
  const { exports: scheme } = await instantiate(wasm);
  const long = "😀".repeat(50_000);
  assert.deepEqual([scheme.repeat(long, 1.5) === `${long}1.5${long}`, scheme.repeat("a")], [true, undefined]);
  const { message, irritants, stack } = thrownBy(() => scheme.fail(1));
  assert.deepEqual(
    [message, irritants.slice(0, 2), `${irritants[2]}`, scheme.winds()],
    ['é: 1 "two" (a)', [1, "two"], "(a)", 1],
  );
  assert.match(stack, /\n {4}at .*test\.scm:6:/);
  assert.throws(() => scheme.repeat("x".repeat(2 ** 23)), /too large for Scheme's heap/);
  assert.throws(scheme.hoard, { name: "SchemeError", message: /out of memory/ });
  assert.throws(scheme.winds, /stopped at an earlier exception/);
});

test.run();
