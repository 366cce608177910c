import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { prebuildLibraries } from "../../dist/libraries/prebuild.js";
import { BASE, diagnose, expand, expansion, standardNames } from "./support.js";

const EXPANSIONS = {
  "(let ((a 1)) (let ((a a)) a))": "(let ((a 1)) (let ((a.1 a)) a.1))",
  "(let loop ((i 0)) (loop i))": "(letrec ((loop (lambda (i) (loop i)))) (loop 0))",
  "(do ((i 0 (+ i 1))) (i 1))": "(letrec ((loop (lambda (i) (if i 1 (loop (+ i 1)))))) (loop 0))",
  "(case 1 ((a b) 2) (else 3))": "(let ((value 1)) (if (if (eqv? value 'a) #t (eqv? value 'b)) 2 3))",
  "(cond (1 => car) (else 2 3))": "(let ((value 1)) (if value (car value) (begin 2 3)))",
  "(let-values (((a . b) 1)) a)": "(%call-with-values (lambda () 1) (lambda (a . b) a))",
  "(lambda (x) `(a ,x (b c) . d))": "(lambda (x) (%cons 'a (%cons x '((b c) . d))))",
  "(lambda () (define a 1) a a)": "(lambda () (letrec* ((a 1)) a a))",
  "(define a 1) (define a 2)": "(define a 1) (set! a 2)",
  "(cond-expand ((and schwa (not chibi) (library (scheme base))) 1) (else 2))": "1",
};

for (const [source, expected] of Object.entries(EXPANSIONS)) {
  test(source, () => assert.is(expansion(BASE + source), expected));
}

test("without import, a definition falls back on the standard variable", () => {
  const [f, list] = expand("(define (f) list) (define list 1)").bindings.slice(-2);
  assert.is(f.value.clauses[0].body.variable, list.variable);
  assert.is(list.fallback.name, "list");
});

test("without import, an assignment makes a copy that earlier code sees too", () => {
  assert.is(
    expansion("(define (f) car) (set! car 1)"),
    "(define car car.1) (define f (lambda () car)) (set! car 1)",
  );
});

test("a macro holds from its definition until the next", () => {
  const define = (n) => `(define-syntax m (syntax-rules () ((_) ${n})))`;
  assert.is(
    expansion(`(list (m)) ${define(1)} (list (m)) ${define(2)} (list (m))`),
    "(list 1) (list 1) (list 2)",
  );
  assert.is(
    expansion("(list (and 1)) (define (and x) x) (list (and 1))").split("(list ")[1].slice(0, 2),
    "1)",
  );
});

test("what a standard macro makes has the span of its use, and standard code has none", () => {
  const { bindings } = expand(`${BASE}(when car (length '()))`);
  const { span } = bindings.at(-1).value;
  assert.is(span.source.text.slice(span.start, span.end), "(when car (length '()))");
  assert.ok(bindings.slice(0, -1).every(({ value }) => value.span === undefined));
});

test("only the standard definitions that are reached are there", () => {
  assert.ok(standardNames(expand("(vector-map car #())")).includes("vector-map"));
  for (const name of ["vector-map", "eval", "%libraries"])
    assert.not(standardNames(expand("1")).includes(name));
});

test("eval carries only the libraries that it can reach", () => {
  const names = (code) => standardNames(expand(`(import (scheme base) (scheme eval)) ${code}`));
  assert.not(names("(eval 1 (environment '(scheme base)))").includes("acos"));
  assert.ok(names("(eval 1 (environment '(only (scheme inexact) sin)))").includes("acos"));
  assert.ok(names("(eval 1 (environment (list 'scheme 'base)))").includes("acos"));
  assert.ok(names("(eval 1 (environment '(scheme eval)))").includes("acos"));
});

const library = (name, value, imports = "") =>
  `(define-library ${name} (import (scheme base) ${imports}) (export (rename x x${value})) (begin (define x ${value})))`;

test("libraries are sought beside the program and then on the path, and are instantiated once", () => {
  const sources = {
    "main.scm": "(import (a b) (c)) x1 x3",
    "a/b.sld": library("(a b)", 1),
    "lib/a/b.sld": library("(a b)", 2),
    "lib/c.sld": library("(c)", 3, "(a b)"),
  };
  assert.is(expansion(sources, { includePaths: ["lib"] }), "(define x 1) (define x.1 3) x x.1");
});

test("an included file is sought beside the includer and then beside the program", () => {
  const sources = {
    "main.scm": "(import (a b))",
    "a/b.sld": '(define-library (a b) (import (scheme base)) (include "near.scm" "a/far.scm"))',
    "a/near.scm": "(define x 1)",
    "near.scm": "(define x 2)",
    "a/far.scm": "(define y 3)",
  };
  assert.is(expansion(sources), "(define x 1) (define y 3)");
});

test("a library ahead of the program is instantiated only if it is imported", () => {
  const source = `${library("(a)", 1)} ${library("(b)", 2)} (cond-expand (extra (import (b)))) x2`;
  assert.is(expansion(source, { features: ["extra"] }), "(define x 2) x");
});

test("a file of libraries gives the exports of the last", () => {
  const { interface: result } = expand(`${library("(a)", 1)} ${library("(b)", 2)}`);
  assert.is(result.kind, "library");
  assert.equal(
    result.exports.map(({ name }) => name),
    ["x2"],
  );
});

test("a user's copy of an SRFI wins, under either of its names, but not that of a library of the report", () => {
  for (const path of ["srfi/111", "scheme/box"]) {
    const name = `(${path.replace("/", " ")})`;
    const program = `(import ${name}) x7`;
    const onPath = { "main.scm": program, [`lib/${path}.sld`]: library(name, 7) };
    assert.is(expansion(onPath, { includePaths: ["lib"] }), "(define x 7) x");
    assert.is(expansion(`${library(name, 7)} ${program}`), "(define x 7) x");
  }
  const report = { "main.scm": "(import (scheme cxr)) caddr", "scheme/cxr.sld": library("(scheme cxr)", 7) };
  assert.is(expansion(report), "caddr");
});

test("each SRFI of the package is a feature", () => {
  const numbers = readdirSync(new URL("../../rts/srfi", import.meta.url)).map((file) => parseInt(file));
  const all = numbers.map((number) => `srfi-${number}`).join(" ");
  assert.is(expansion(`(cond-expand (srfi-9999 1) ((and ${all}) 2) (else 3))`), "2");
});

test("a macro may recur over a long list", () => {
  const rules = "((_ (n ...)) '(n ...)) ((_ (n ...) x y ...) (flip (x n ...) y ...))";
  const { value } = expand(
    `(define-syntax flip (syntax-rules () ${rules})) (flip () ${"a ".repeat(30000)} z)`,
  ).bindings.at(-1);
  assert.is(value.value.car.name, "z");
});

test("prebuilding leaves out a library with an error, and its importers", () => {
  const texts = {
    "scheme/bad.sld": "(define-library (scheme bad) (import (schwa primitives))\n(begin (define x (%car))))",
    "scheme/good.sld":
      "(define-library (scheme good) (export x) (import (schwa primitives)) (begin (define x 1)))",
    "scheme/user.sld": "(define-library (scheme user) (import (scheme bad)))",
  };
  const { assets, diagnostics } = prebuildLibraries(
    new Map(Object.entries(texts).map(([k, v]) => [k, Buffer.from(v)])),
  );
  assert.equal(
    diagnostics.map(({ file, line, code }) => [file, line, code]),
    [["rts/scheme/bad.sld", 2, "primitive-arity"]],
  );
  assert.equal(Object.keys(JSON.parse(Buffer.from(assets.get("libraries.json"))).libraries), [
    "(scheme good)",
  ]);
});

for (const [where, around] of [
  ["at top level", (code) => code],
  ["in a body", (code) => `(let () ${code} 0)`],
]) {
  test(`each of many macro uses ${where} has its own private name`, () => {
    const macro = "(define-syntax def (syntax-rules () ((_ f v) (begin (define t v) (define (f) t)))))";
    const uses = Array.from({ length: 40 }, (_, i) => `(def f${i} ${i})`).join(" ");
    const text = expansion(BASE + around(`(define t -1) ${macro} ${uses} (define (g) t)`));
    const values = new Map(
      [...text.matchAll(/(t[.\d]*) (-?\d+)\)/g)].map(([, name, value]) => [name, value]),
    );
    const read = [...text.matchAll(/\(lambda \(\) (t[.\d]*)\)/g)].map(([, name]) => Number(values.get(name)));
    assert.equal(read, [...Array(40).keys(), -1]);
  });
}

test("a macro that defines without end is stopped", () => {
  const [{ message }] = diagnose(
    `${BASE}(define-syntax m (syntax-rules () ((_ x) (begin (define y x) (m x))))) (m 1)`,
  );
  assert.match(message, "the expansion of `m`");
});

test("a script checks a standard name at each use only if its eval can redefine that", () => {
  const checks = (code) => expansion(`(display (car ${code}))`).includes("%eq?");
  const safe = ["(eval '(car (list 1)))", "(eval '(define x 1))"];
  const unsafe = [
    "(eval '(define car cdr))",
    "(eval (read))",
    `(eval '(eval (list 'set! (string->symbol "car") 1)))`,
  ];
  assert.equal([...safe, ...unsafe].map(checks), [false, false, true, true, true]);
});

test.run();
