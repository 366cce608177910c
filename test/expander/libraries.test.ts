// The names, versions and files of libraries, and the mistakes in R6RS's forms for them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diagnose, expansion } from "./support.js";

const library = (name, value = 1) => `(library ${name} (export x) (import (rnrs)) (define x ${value}))`;
const codes = (sources) => diagnose(sources).map(({ code }) => code);

for (const [reference, matches] of Object.entries({
  "()": true,
  "(1)": true,
  "(1 2 3)": true,
  "(1 2 3 0)": false,
  "(2)": false,
  "((>= 1) (<= 2))": true,
  "(1 (>= 3))": false,
  "((or 0 1) (and (not 1) (>= 0)))": true,
  "(or (2) (1 2))": true,
  "(and (1) (not (1 2)))": false,
  "(or)": false,
  "(and)": true,
  "(x)": false,
  "((> 0))": false,
})) {
  test(`version (1 2 3) ${matches ? "is" : "is not"} taken by ${reference}`, () => {
    assert.equal(
      codes(`${library("(v (1 2 3))")} (import (v ${reference})) x`),
      matches ? [] : ["wrong-version"],
    );
  });
}

test("a library's file is the first of its extensions that is there", () => {
  const names = ["a.schwa.sls", "a.sld", "a.sls", "a.ss", "a.scm"];
  for (let first = 0; first < names.length; first++) {
    const files = Object.fromEntries(names.slice(first).map((name, i) => [name, library("(a)", first + i)]));
    assert.match(expansion({ ...files, "main.scm": "(import (a)) x" }), `(define x ${first})`);
  }
});

test("a program is not taken for a library of its name", () => {
  const main = "(import (scheme base)) (cond-expand ((library (a)) 'found) (else 'absent))";
  assert.match(expansion({ "main.scm": main, "a.scm": "(display 1)" }), "absent");
});

test("SRFI 97's name is the package's library if there is one, and otherwise a file", () => {
  const files = { "srfi/%3a1.sls": "(library", "srfi/%3a999/thing.sls": library("(srfi :999 thing)") };
  assert.equal(codes({ ...files, "main.scm": "(import (srfi :1) (srfi :999 thing)) (iota x)" }), []);
});

for (const [source, code, message] of [
  ["(library (a) (import (rnrs)))", "malformed-form", /needs its `export` form/],
  ["(library (a) (export) (define x 1))", "malformed-form", /needs its `import` form/],
  ["(library (a (x)) (export) (import))", "malformed-library-name", /version is a list of natural numbers/],
  ["(library (a) (export (rename (x))) (import))", "malformed-form", /an export is a name or/],
  ["(library (a) (export x) (import))", "unbound-export", /neither defines nor imports/],
  ["(import (rnrs (7)))", "wrong-version", /its version \(6\)/],
  ["(import (chezscheme))", "missing-library", /cannot find/],
  ["(module (x) (define y 1))", "unbound-export", /the module does not define it/],
  ["(let () (import car) 1)", "not-a-module", /not the name of a module/],
  ["(define-property nothing car 1)", "unbound-name", /neither have a property/],
]) {
  test(source, () => {
    const found = diagnose(source);
    assert.equal(
      found.map((each) => each.code),
      [code],
    );
    assert.match(found[0].message, message);
  });
}

test.run();
