// What the compiler and `eval` say of the libraries' names and macros.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NAMES_PAGE, namesPage } from "../../scripts/library-names.js";
import { BASE, diagnose, expansion } from "../expander/support.js";
import { schwa } from "../support/process.js";

test("an unbound name gets a hint that names its library", () => {
  const libraries = {
    match: "(schwa match)",
    "directory-files": "(schwa files)",
    "regexp-search": "(srfi 115)",
    "json-read": "(srfi 180)",
    "date->string": "(srfi 19)",
    padded: "(srfi 159)",
    "string-split": "(srfi 130)",
    "args-fold": "(srfi 37)",
    "set-adjoin": "(srfi 113)",
    "hashmap-ref": "(srfi 146 hash)",
    "f64vector-map": "(srfi 160 f64)",
    rcons: "(scheme rlist)",
    "list-ec": "(srfi 42)",
    flgamma: "(srfi 144)",
    "make-ephemeron": "(srfi 124)",
  };
  for (const [name, library] of Object.entries(libraries))
    assert.match(diagnose(`${BASE}(${name} 1)`)[0].hint, `(import ${library})`);
  assert.match(diagnose(`${BASE}(define x '(1)) (set! (car x) 2)`)[0].hint, "(srfi 17)");
});

test("a malformed pattern is an error that points at it", () => {
  const patterns = [
    "(?)",
    "(= car)",
    "(quote a b)",
    "(a ... b ...)",
    "(not)",
    ",a",
    "(@ t x)",
    "(get! 1)",
    "...",
  ];
  for (const pattern of patterns) {
    const problems = diagnose(
      `(import (scheme base) (schwa match))\n(match 1\n  (#t 1)\n  ((${pattern} . _)\n 2))`,
    );
    assert.equal(
      problems.map(({ line, column }) => [line, column]),
      [[4, 5]],
      pattern,
    );
  }
});

test("a user's own library wins over one of the same name that came later", () => {
  for (const name of [
    "schwa match",
    "schwa files",
    "srfi 115",
    "scheme regex",
    "srfi 146 hash",
    "scheme bytevector",
  ]) {
    const library = `(define-library (${name}) (import (scheme base)) (export x) (begin (define x 17)))`;
    const files = { [`${name.replaceAll(" ", "/")}.sld`]: library, "main.scm": `(import (${name})) x` };
    assert.match(expansion(files), "(define x 17)");
  }
});

test("the libraries' macros work in `eval`", async () => {
  const input = `(import (schwa match) (srfi 17) (srfi 42) (srfi 115) (srfi 159) (srfi 35))
     (define-record-type point (make-point x y) point? (x point-x) (y point-y))
     (define v (vector 1 (make-point 2 3)))
     (set! (vector-ref v 0) (list-ec (:range i 3) (list i i)))
     (match v (#(((a a) ...) ($ point x (or 1 y))) (show #f (with ((radix 2)) a) x y)))
     (regexp-split (rx ",") "a,b")
     (condition-message (condition (&message (message "m"))))
     (guard (e (#t (error-object-irritants e))) (match 5 (6 6)))`;
  const { stdout, stderr } = await schwa(["repl"], { input });
  assert.is(stderr, "");
  assert.equal(stdout.trim().split("\n"), ['"(#b0 #b1 #b10)23"', '("a" "b")', '"m"', "(5)"]);
});

test("docs/names.md is what scripts/library-names.ts writes", () => {
  assert.snapshot(readFileSync(NAMES_PAGE, "utf8"), namesPage());
});

test.run();
