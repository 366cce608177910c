// An uncaught error names its place and the calls that led there, whatever the optimizer did with them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../dist/index.js";
import { runInProcess } from "../support/in-process.js";

const HEADER = "(import (scheme base) (scheme read) (scheme write))\n";

async function report(lines: string[], input: string, options = {}) {
  const { wasm } = await compile(HEADER + lines.join("\n"), { filename: "m.scm", ...options });
  const { status, stderr } = runInProcess(new WebAssembly.Module(wasm), input);
  assert.is(status, 70, stderr);
  return stderr.trimEnd().split("\n");
}

const atEachLevel = (title, lines, input, expected) =>
  test(title, async () => {
    for (const optimize of [0, 2, "s"]) assert.equal(await report(lines, input, { optimize }), expected);
  });

atEachLevel(
  "a failed check, through inlined calls",
  ["(define (inner x) (+ 1 (car x)))", "(define (outer x) (* 2 (inner x)))", "(display (outer (read)))"],
  "57",
  [
    "m.scm:2:24: error: car: expected a pair, got 57",
    "  in inner, m.scm:2:24",
    "  in outer, m.scm:3:24",
    "  at top level, m.scm:4:10",
  ],
);

atEachLevel(
  "a failure inside a library points at the tail call into it",
  ["(define (last x) (list-tail x 3))", "(display (last (read)))", "(display (last (read)))"],
  "(1)",
  [
    "m.scm:2:18: error: list-tail: the index is past the end of the list: 3 (1)",
    "  in last, m.scm:2:18",
    "  at top level, m.scm:3:10",
  ],
);

atEachLevel(
  "so does one of arithmetic, and of a procedure that was passed in",
  ["(define (call f x) (f x 1))", "(display (call (if (read) > max) (read)))"],
  "#t a",
  [
    "m.scm:2:20: error: >: expected a real number, got a",
    "  in call, m.scm:2:20",
    "  at top level, m.scm:3:10",
  ],
);

atEachLevel(
  "an error that no clause of a guard takes is reported where it was raised",
  ['(define (fail) (error "bad:" 1) 0)', "(guard (e ((string? e) e)) (+ 1 (fail)))"],
  "",
  [
    "m.scm:2:16: error: bad: 1",
    "  in fail, m.scm:2:16",
    "  in lambda, m.scm:3:33",
    "  at top level, m.scm:3:1",
  ],
);

test("repeated frames are folded, and mutual recursion too", async () => {
  const lines = [
    "(define (ping n) (if (= n 0) (car n) (+ 1 (pong (- n 1)))))",
    "(define (pong n) (+ 1 (ping n)))",
    "(display (ping (read)))",
  ];
  const expected = [
    "  in ping, m.scm:2:30",
    "  in pong, m.scm:3:23",
    "  in ping, m.scm:2:43",
    "  ... and so on, 99999 more times",
    "  at top level, m.scm:4:10",
  ];
  for (const optimize of [0, 2])
    assert.equal((await report(lines, "100000", { optimize })).slice(1), expected);
});

test("a very deep recursion is counted only so far, and its caller is still shown", async () => {
  const lines = ["(define (down n) (if (= n 0) (car n) (+ 1 (down (- n 1)))))", "(display (down (read)))"];
  assert.equal((await report(lines, "12000000")).slice(1), [
    "  in down, m.scm:2:30",
    "  in down, m.scm:2:43",
    "  ... and so on, 10000000 or more times",
    "  at top level, m.scm:3:10",
  ]);
});

test("--strip leaves the places out", async () => {
  assert.equal(await report(["(car (read))"], "5", { strip: true }), ["error: car: expected a pair, got 5"]);
});

test("-g names the functions, and maps their code to the source", async () => {
  const source = `${HEADER}(define (walk n) (if (pair? n) (cons (walk (car n)) (walk (cdr n))) n))\n(write (walk (read)))`;
  const { wasm, sourceMap } = await compile(source, { filename: "dir/m.scm", debug: true });
  const section = (name) =>
    Buffer.from(WebAssembly.Module.customSections(new WebAssembly.Module(wasm), name)[0]);
  assert.match(section("name").toString("latin1"), "walk");
  assert.match(section("sourceMappingURL").toString(), "m.wasm.map");
  const { sources, mappings } = JSON.parse(sourceMap);
  assert.equal([sources, mappings.length > 10], [["dir/m.scm"], true]);
});

const OUT_OF_MEMORY = {
  "a loop": ["(define (grow n l) (if (= n 0) l (grow (- n 1) (cons n l))))", "(write (grow (read) '()))"],
  "procedures that call each other last": [
    "(define (grow n l) (if (odd? n) (more (- n 1) (vector l)) (grow (- n 1) l))) (define (more n l) (grow n (list l)))",
    "(write (more (read) (grow (read) '())))",
  ],
  "a chain of closures": [
    "(define (grow n k) (if (= n 0) (k 0) (grow (- n 1) (lambda (v) (k (+ v 1))))))",
    "(grow (read) write)",
  ],
  "a library's loop": ["(define (grow n) (make-list n 0))", "(write (length (grow (read))))"],
};

for (const [title, lines] of Object.entries(OUT_OF_MEMORY)) {
  test(`a heap that fills up in ${title} has a place`, async () => {
    // The sizes differ in how close to the limit the last minor collection comes.
    for (const [optimize, megabytes] of [
      [0, 32],
      [2, 24],
      ["s", 32],
    ] as const) {
      const [first, second, ...rest] = await report(lines, "99999999 99999999", {
        optimize,
        maxHeap: megabytes * 2 ** 20,
      });
      assert.match(first, /^m\.scm:2:\d+: error: out of memory: the heap is full$/);
      assert.match(second, /^ {2}in (grow|more), m\.scm:2:/);
      assert.match(rest.at(-1), /^ {2}at top level, m\.scm:3:/);
    }
  });
}

test.run();
