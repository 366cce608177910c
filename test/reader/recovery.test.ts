import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { positionOf } from "../../dist/base/span.js";
import { check, write } from "../../dist/index.js";
import { datumOf, readRecovering, readSource } from "../../dist/reader/index.js";

function recovered(text: string) {
  const { forms, problems } = readRecovering({ name: "", text });
  return [
    forms.map((form) => write(datumOf(form))).join(" "),
    ...problems.map(({ code, span }) => `${positionOf(span.source, span.start).line} ${code}`),
  ];
}

const CASES = [
  [
    '(a #\\nosuch b)\n(c "\\q)" #q)',
    "(a #f b) (c #f #f)",
    "1 bad-character",
    "2 bad-escape",
    "2 unknown-syntax",
  ],
  [
    "(define (f x)\n  (g x\n(define y\n  (h 1)\n(z)",
    "(define (f x) (g x)) (define y (h 1)) (z)",
    "2 unclosed-parenthesis",
    "3 unclosed-parenthesis",
  ],
  ["(let ((x (car a))\n  x)", "(let ((x (car a))) x)", "1 unclosed-parenthesis"],
  [
    "(a))\n(b]\n(c . )\n(d ')",
    "(a) (b) (c) (d)",
    "1 unopened-parenthesis",
    "2 mismatched-parenthesis",
    "3 misplaced-dot",
    "4 missing-datum",
  ],
  ['(a "b)\n(c "d\\n")\n', '(a #f) (c "d\\n")', "2 unclosed-string"],
  ["(a #| b)", "(a)", "1 unclosed-comment"],
  ["#!what (a #1#) '", "(a #f)", "1 unknown-directive", "1 undefined-label", "1 missing-datum"],
];
for (const [text, ...expected] of CASES)
  test(`recovers from ${JSON.stringify(text)}`, () => assert.equal(recovered(text), expected));

test("check reports several mistakes of reading", async () => {
  const diagnostics = await check("(display #\\nosuch)\n(display 1)\n(display #q)\n");
  assert.equal(
    diagnostics.map(({ line }) => line),
    [1, 3],
  );
});

test("any text is read to its end, and has problems just if it is refused", () => {
  const piece = fc.constantFrom(
    ..."( ( ) ) [ ] #( #u8( ' . #; #0= #0# \" | \\ #\\ #| |# #! #q a 1 ;".split(" "),
    " ",
    " ",
    "\n",
    "\n  ",
  );
  const property = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    const source = { name: "", text: pieces.join("") };
    const { forms, problems } = readRecovering(source);
    if (problems.length === 0) assert.is(readSource(source).length, forms.length);
    else
      assert.throws(
        () => readSource(source),
        (error: Error) => error.name === "CompileError",
      );
  });
  fc.assert(property, { seed: 16, numRuns: 2000 });
});

test.run();
