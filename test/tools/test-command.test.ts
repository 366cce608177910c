import { test } from "uvu";
import * as assert from "uvu/assert";
import { folder, schwa } from "../support/process.js";

const SUITE = `(import (scheme base) (srfi 64) (sums))
(define-syntax check (syntax-rules () ((_ a b) (test-equal a b))))
(test-begin "sums" 9)
(test-equal "right" 2 (add 1 1))
(test-group "inner"
  (test-equal "wrong" '(3 "a") (add 1 1)))
(check 1 2)
(test-assert (error "no luck:" 7))
(test-expect-fail 2)
(test-assert "known" #f)
(test-assert "mended" #t)
(test-skip 1)
(test-assert #f)
(test-with-runner (test-runner-null) (test-error 5))
(test-end "sums")`;
const SUMS = "(define-library (sums) (import (scheme base)) (export add) (begin (define add +)))";

const REPORT = `test/sums.scm:6: failed: sums: inner: wrong
  test:     (test-equal '(3 "a") (add 1 1))
  expected: (3 "a")
  actual:   2
test/sums.scm:7: failed: sums
  test:     (test-equal 1 2)
  expected: 1
  actual:   2
test/sums.scm:8: failed: sums
  test:     (test-assert (error "no luck:" 7))
  raised:   no luck: 7
test/sums.scm:11: passed, but was expected to fail: sums: mended
  test:     (test-assert #t)
  actual:   #t
test/sums.scm:14: failed
  test:     (test-error #t 5)
  expected: an error
  actual:   5
test/sums.scm: failed: sums
  expected: 9 tests
  actual:   7 tests
FAIL test/sums.scm (1 passed, 6 failed, 1 failed as expected, 1 skipped)

1 passed, 6 failed, 1 failed as expected, 1 skipped in 1 file
`;

test("each failure has its place and its values, and only `test` fails for it", async () => {
  const cwd = folder({ "test/sums.scm": SUITE, "sums.sld": SUMS });
  const [tested, ran] = await Promise.all([
    schwa(["test", "-O0"], { cwd }),
    schwa(["run", "-O0", "-I.", "test/sums.scm"], { cwd }),
  ]);
  assert.equal(tested, { status: 1, stdout: REPORT, stderr: "" });
  assert.is(ran.status, 0);
  assert.match(ran.stdout, "FAIL sums: inner: wrong\n");
});

test("a program fails by its status, and its libraries and parts are not run", async () => {
  const cwd = folder({
    "test/a.scm":
      '(import (scheme base) (scheme write) (sums)) (include "parts/two.scm") (display (add two 1)) (newline)',
    "test/parts/two.scm": "(define two (add 1 1))",
    "test/sums.sld": SUMS,
    "test/deep/b.scm": "(exit 3)",
    "test/c.scm": "(if)",
    "test/.#a.scm": "(",
  });
  const { status, stdout, stderr } = await schwa(["test", "-O0"], { cwd });
  const lines = [
    "3",
    "ok   test/a.scm",
    "FAIL test/c.scm (does not compile)",
    "FAIL test/deep/b.scm (ended with status 3)",
  ];
  assert.equal([status, stdout], [1, `${lines.join("\n")}\n\n1 passed, 2 failed in 3 files\n`]);
  assert.match(stderr, /^test\/c.scm:1:1: error/);
  assert.equal(await schwa(["test", "-O0", "test/a.scm"], { cwd }), {
    status: 0,
    stdout: "3\nok   test/a.scm\n\n1 passed, 0 failed in 1 file\n",
    stderr: "",
  });
});

test("finding no test is a failure, and naming a missing one is wrong usage", async () => {
  const [none, missing] = await Promise.all([schwa(["test"]), schwa(["test", "nope.scm"])]);
  assert.equal([none.status, missing.status], [1, 2]);
  assert.match(none.stderr, "no test program in test/");
});

test.run();
