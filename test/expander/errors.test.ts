import { test } from "uvu";
import * as assert from "uvu/assert";
import { BAD_FORMS, BASE, diagnose } from "./support.js";

for (const { id, text, line } of BAD_FORMS) {
  test(`bad form: ${id}`, () => {
    const errors = diagnose(text).filter(({ severity }) => severity === "error");
    assert.equal(
      errors.map((error) => error.line),
      [line],
    );
  });
}

const macro = (...rules) => `(define-syntax m (syntax-rules () ${rules.join(" ")}))`;
const library = (declarations) => ({
  "main.scm": "(import (a))",
  "a.sld": `(define-library (a) ${declarations})`,
});
const r6rs = (text) => ({ "main.scm": `(import (rnrs)) ${text}` });
const importing = (name, other) => `(define-library (${name}) (import (${other})))`;

// [sources, code, the text that is underlined, what the message, the notes and the hint say]
const MISTAKES = [
  ["(let ((a)) a)", "no-matching-rule", "(a)", /`\(a\)` is missing `value`.*\(let name /],
  ["(let loop ((1 2)) 3)", "no-matching-rule", "1", /an identifier as the variable/],
  ["(let (x 1) x)", "no-matching-rule", "x", /expected a list of the form \(variable value\)/],
  ["(let* ((a 1) (b)) a)", "no-matching-rule", "(b)", /malformed `let\*`/],
  ["(cond (else 1) (#t 2))", "syntax-error", "(#t 2)", /`else` must be the last clause/],
  ["(if 1 2 3 4)", "malformed-form", "4", /\(begin \.\.\.\)/],
  ["(if 1 2 else 3)", "malformed-form", "3", /no `then` or `else`/],
  ["(define-record-type p (make y) p?) (make 1)", "unknown-field", "y", /list the fields/],
  [r6rs("(define-record-type p (fields a) (fields b))"), "syntax-error", "(fields b)", /at most one each/],
  [
    r6rs("(define-record-type p (fields (mutable a b)))"),
    "syntax-error",
    "(mutable a b)",
    /accessor mutator/,
  ],
  [
    r6rs("(define-record-type p (sealed #t)) (define-record-type q (parent p))"),
    "sealed-parent",
    "p",
    /sealed/,
  ],
  [r6rs("(endianness middle)"), "malformed-form", "middle", /those are `big`, `little`/],
  ["(lambda (a b a) b)", "duplicate-binding", "a", /first bound here/],
  ["(let () (define a 1) (define a 2) a)", "duplicate-binding", "a", /bound twice/],
  ["(define f x y)", "malformed-form", "y", /\(define \(f parameter/],
  ["(define ((f a) b) a)", "not-an-identifier", "(f a)", /curried/],
  ["(if 1 (define a 1))", "misplaced-definition", "(define a 1)", /\(let \(\) \.\.\.\)/],
  ["(or (define a 1))", "misplaced-definition", "(define a 1)", /expression is needed/],
  ["(list if)", "keyword-as-variable", "if", /syntax, so it has no value/],
  ["(cond (pair? 1) '1)", "keyword-as-variable", "'", /where a clause is needed/],
  ["(apply or '())", "keyword-as-variable", "or", /wrap it in a procedure/],
  ["(set! if 1)", "assign-to-keyword", "if", /not a variable/],
  ["(else 1)", "misplaced-keyword", "else", /last clause/],
  ["`(1 . ,@'(2))", "misplaced-keyword", ",@", /plain comma/],
  ["(define m (syntax-rules ()))", "misplaced-keyword", "(syntax-rules ())", /define-syntax/],
  ["1 (import (scheme base))", "misplaced-declaration", "(import (scheme base))", /start of a program/],
  ["#0=(list #0#)", "circular-code", "#0#", /only in quoted data/],
  ["#0=(list . #0#)", "circular-code", "#0#", /contains itself/],
  ["(define-record-type p (make y) p? (x px))", "unknown-field", "y", /its fields are `x`/],
  ["(define-record-type p #f #f x x)", "duplicate-binding", "x", /bound twice/],
  ["(cond-expand ((xor a) 1))", "malformed-form", "(xor a)", /feature requirement/],

  [macro("((_ a a) 1)"), "bad-pattern", "a", /appears twice/],
  [macro("((_ a ...) a)"), "bad-template", "a", /needs 1 more `\.\.\.`/],
  [macro("((_ a) (a ...))"), "bad-template", "...", /\(\.\.\. \.\.\.\)/],
  [
    `${macro("((_ (a ...) (b ...)) '((a b) ...))")} (m (1) ())`,
    "ellipsis-mismatch",
    "(m (1) ())",
    /matched 1/,
  ],
  [`${macro("((_ a) 1)", "((_ (b) c) 2)")} (m 1 2 3)`, "no-matching-rule", "2", /\(m a\) or \(m \(b\) c\)/],
  [`${macro("((_ a) (if a))")} (m 1)`, "malformed-form", "(if a)", /in this use of the macro `m`/],
  [`${macro('((_ a) (syntax-error "no" a))')} (m (1))`, "syntax-error", "(m (1))", /^no \(1\)/],
  ["(define-syntax m 3) (m (if) ())", "bad-transformer", "3", /lambda \(form\)/],
  [`${macro("((_ x) (m (x)))")} (m 1)`, "expansion-limit", "(m 1)", /`m` took more than/],
  [`${macro("((_ x ...) (m x ... x ...))")} (m 1)`, "expansion-limit", "(m 1)", /`m` made too much code/],

  [`${BASE}(lenght '())`, "unbound-name", "lenght", /did you mean `length`/],
  [`${BASE}(define (f total) totl)`, "unbound-name", "totl", /did you mean `total`/],
  [`${BASE}(sqrt 4)`, "unbound-name", "sqrt", /add \(import \(scheme inexact\)\)/],
  [`${BASE}(case-lambda (() 1))`, "unbound-name", "case-lambda", /\(scheme case-lambda\)/],
  [`${BASE}(CAR '(1))`, "unbound-name", "CAR", /--standard r5rs/],
  [`${BASE}${macro("((_) (define it 1))")} (m) it`, "unbound-name", "it", /only for itself/],
  [`${BASE}(let ((a 1) (b a)) b)`, "unbound-name", "a", /bound here.*`let\*`/],
  [`${BASE}(set! total 1)`, "unbound-name", "total", /`define` it first/],
  [`${BASE}(set! count 1)`, "unbound-name", "count", /`define` it first/],
  [`${BASE}(define total 0) (set! totl 1)`, "unbound-name", "totl", /did you mean `total`/],
  [`${BASE}(define (f a, b) a)`, "unbound-name", "a", /without commas/],
  [`${BASE}(lambda (n) -n)`, "unbound-name", "-n", /write \(- n\)/],
  [`${BASE}(defun f (x) x)`, "unbound-name", "defun", /\(define \(name parameter/],
  [`${BASE}(list nil)`, "unbound-name", "nil", /empty list is written/],
  [`${BASE}(list 1, 2)`, "unbound-name", "1,", /without commas/],
  [`${BASE}(lambda (n) n-1)`, "unbound-name", "n-1", /write \(- n 1\)/],
  [`${BASE}(set! car 1)`, "assign-to-import", "car", /imported here/],
  ["(import (no such))", "missing-library", "(no such)", /looked for no\/such\.sld/],
  ["(import (scheme bsae))", "missing-library", "(scheme bsae)", /did you mean \(scheme base\)/],
  ["(import (schwa primitives))", "missing-library", "(schwa primitives)", /private/],
  ["(import scheme)", "malformed-library-name", "scheme", /list of identifiers/],
  ["(import (only (scheme base) sqrt))", "not-exported", "sqrt", /\(scheme inexact\)/],
  ["(import (rename (scheme base) (car cdr)))", "import-conflict", "cdr", /different `cdr`/],
  [
    `${BASE}(import (rename (scheme write) (write car)))`,
    "import-conflict",
    "(rename (scheme write) (write car))",
    /except/,
  ],
  [`${BASE}(include "absent")`, "missing-file", '"absent"', /looked for absent/],
  [{ "main.scm": `${BASE}(include "a")`, a: '(include "a")' }, "include-cycle", '"a"', /includes itself/],
  [{ "main.scm": `${BASE}(include "a")`, a: "(" }, "unclosed-parenthesis", "(", /never closed/],
  [library("(export lost)"), "unbound-export", "lost", /neither defines nor imports/],
  [library("(define x 1)"), "malformed-form", "(define x 1)", /inside \(begin \.\.\.\)/],
  [library("(exports x)"), "malformed-form", "(exports x)", /did you mean `export`/],
  [
    { "main.scm": "(import (a))", "a.sld": "(define-library (b))" },
    "wrong-library",
    "(a)",
    /it defines this/,
  ],
  [
    { "main.scm": "(import (a))", "a.sld": importing("a", "b"), "b.sld": importing("b", "a") },
    "library-cycle",
    "(a)",
    /\(a\) → \(b\) → \(a\)/,
  ],
  ["(define-library (scheme base))", "duplicate-library", "(scheme base)", /standard library/],
];

for (const [sources, code, underlined, says] of MISTAKES) {
  test(`${code}: ${JSON.stringify(sources)}`, () => {
    const errors = diagnose(sources).filter(({ severity }) => severity === "error");
    assert.equal(
      errors.map((error) => error.code),
      [code],
    );
    const [{ span, message, notes = [], hint }] = errors;
    assert.is(span.source.text.slice(span.start, span.end), underlined);
    assert.match([message, ...notes.map((note) => note.message), hint].join(" | "), says);
  });
}

test("errors come in the order of the source, and an unbound name only once", () => {
  const found = diagnose(`${BASE}(define (f) one one)\n(define)\n(if)\n(define-syntax)\n`);
  assert.equal(
    found.map(({ line }) => line),
    [2, 3, 4, 5],
  );
});

test("without import, an unbound name is only a warning", () => {
  assert.equal(
    diagnose("(define (f) (missing))").map(({ severity }) => severity),
    ["warning"],
  );
});

test("a name of SICP says how to get it", () => {
  for (const name of ["nil", "true", "1+", "runtime", "random", "cons-stream", "stream-car"]) {
    assert.match(diagnose(`(${name})`)[0].hint, /#lang sicp/, name);
  }
  assert.match(diagnose(`${BASE}nil`)[0].hint, "add (import (schwa sicp))");
});

test("(schwa sicp) makes a program interactive unless it imports the core forms", () => {
  const severities = (start) => diagnose(`${start}\n(define (f) (car missing nil))`).map((d) => d.severity);
  assert.equal(severities("#lang sicp"), ["warning"]);
  assert.equal(severities("(import (schwa sicp) (srfi 1))"), ["warning"]);
  assert.equal(severities("(import (schwa sicp) (scheme base))"), ["error"]);
});

test("a long chain of macro uses is shown by its ends", () => {
  const links = Array.from(
    { length: 9 },
    (_, i) => `(define-syntax m${i} (syntax-rules () ((_) (m${i + 1}))))`,
  );
  const [{ notes }] = diagnose(`${links.join("\n")} (define-syntax m9 (syntax-rules () ((_) (if)))) (m0)`);
  const names = notes.map(({ message }) => /m\d|\d+ more/.exec(message)[0]);
  assert.equal(names, ["m9", "m8", "m7", "6 more", "m0"]);
});

test.run();
