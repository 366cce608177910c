import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { indented } from "../../dist/format/indent.js";
import { read, write } from "../../dist/index.js";
import { folder, schwa } from "../support/process.js";

/** As GNU Emacs 28 indents it. */
const EMACS = `(define (f x
           y)
  ;; A comment.
  (let loop ((a 1)
             (b 2))
    (cond ((g a)
           => h)
          (else
           (list
            a b
            'c))))
  (let
      ((a 1))
    a)
  (do ((i 0))
      (#t)
    (when a b
          c))
  (begin a
         b)
  (begin
    (if a
        \`(b ,c
            d)
        ("e" f
         g)))
  (dynamic-wind
      a
      b
      c)
  (日本 (f
         x)
        [y
         z]))
`;
const flat = (text: string) => text.replace(/^ +/gm, "");

test("code is indented as Emacs does it", () => {
  assert.is(indented(flat(EMACS)), EMACS);
  assert.is(indented(EMACS.replace(/^(?=.)/gm, "\t ")), EMACS);
});

test("data lines up under its first element, and the standard libraries' forms have bodies", () => {
  for (const text of [
    "#(a b\n  c)",
    "#u8(1 2\n    3)",
    "'(1 2\n  3)",
    "(guard (e)\n  x)",
    '(test-group "g"\n  x)',
  ])
    assert.is(indented(flat(text)), text);
});

test("text, block comments and headings stay, and a margin comment goes on under itself", () => {
  const kept = '(a "b\n     c"\n   |d\n e| #| f\n      g |#\n ;;; h\n\n  \n   #\\( #\\; i)';
  assert.is(indented(kept), kept);
  assert.is(indented("(a\nb ; c\n        ; d\n; e\nf)"), "(a\n b ; c\n   ; d\n ; e\n f)");
});

const blank = fc.constantFrom(
  " ",
  "\n",
  "\n   ",
  "\r\n\t",
  "\r",
  " ; c(\n",
  "\n     ; d\n",
  "\n ;;; e\n",
  " #| f\n ) |# ",
  "\n\f",
  "\n #;x\n",
);
const atom = fc.constantFrom(
  ..."let do define begin when f 日本 1 #t #\\( #\\;".split(" "),
  '"a\n  b"',
  '"\\\n c"',
  "|d\n e|",
  "#\\ ",
  "#\\\n",
);
const { datum } = fc.letrec<{ datum: string }>((tie) => {
  const items = fc
    .array(fc.tuple(blank, tie("datum")), { maxLength: 5 })
    .map((parts) => parts.flat().join(""));
  const brackets = fc.constantFrom(
    ["(", ")"],
    ["[", "]"],
    ["#(", ")"],
    ["'\n(", "\n)"],
    ["(let", ")"],
    ["(f", " . x)"],
  );
  return {
    datum: fc.oneof(
      { maxDepth: 4 },
      atom,
      fc.tuple(brackets, items).map(([[open, close], text]) => open + text + close),
    ),
  };
});

test("indenting is idempotent, and keeps every datum and all but leading blanks", () => {
  const bare = (text: string) => text.replace(/^[ \t]+/gm, "");
  const data = (text: string) => read(text).map((each) => write(each));
  const property = fc.property(blank, datum, blank, datum, (...parts) => {
    const text = parts.join("");
    const once = indented(text);
    assert.is(indented(once), once);
    assert.is(bare(once), bare(text));
    assert.equal(data(once), data(text));
  });
  fc.assert(property, { seed: 16, numRuns: 600 });
});

test("a file keeps its encoding, line endings and permissions", async () => {
  const encodings: Record<string, (text: string) => Buffer> = {
    "bom.scm": (text) => Buffer.from(`\ufeff${text}`),
    "latin.scm": (text) => Buffer.from(text, "latin1"),
    "little.scm": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "big.scm": (text) => Buffer.from(text, "utf16le").swap16(),
  };
  const cwd = folder(
    Object.fromEntries(
      Object.entries(encodings).map(([name, encode]) => [name, encode(" (f ; é\r\nx)\r\n")]),
    ),
  );
  chmodSync(join(cwd, "bom.scm"), 0o751);
  const checked = await schwa(["fmt", "--check", "bom.scm"], { cwd });
  assert.equal([checked.status, checked.stdout], [1, "bom.scm:1: would indent 2 lines, starting here\n"]);
  assert.equal(await schwa(["fmt", "."], { cwd }), { status: 0, stdout: "", stderr: "" });
  for (const [name, encode] of Object.entries(encodings))
    assert.equal(readFileSync(join(cwd, name)), encode("(f ; é\r\n x)\r\n"), name);
  assert.is(statSync(join(cwd, "bom.scm")).mode & 0o777, 0o751);
});

test("a file that cannot be read is reported and left, and the others follow the project's rules", async () => {
  const settings = "((scheme-mode (eval . (put 'each 'scheme-indent-function 1))))";
  const cwd = folder({ "a.scm": "(f\n(g", "src/b.scm": "(each x\ny)", ".dir-locals.el": settings });
  const { status, stdout, stderr } = await schwa(["fmt", "a.scm", "src", "-"], { cwd, input: "(each\nx)" });
  assert.equal([status, stdout], [1, "(each\n    x)"]);
  assert.match(stderr, /^a.scm:1:1: error/);
  assert.equal(
    ["a.scm", "src/b.scm"].map((name) => readFileSync(join(cwd, name), "utf8")),
    ["(f\n(g", "(each x\n  y)"],
  );
});

test.run();
