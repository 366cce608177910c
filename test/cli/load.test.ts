// `load`, compiled in and at run time. Either way a file without `import` behaves as if typed into a REPL.
import { statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diagnose, expand, standardNames } from "../expander/support.js";
import { folder, schwa } from "../support/process.js";

const run = (cwd, ...args) => schwa(["run", "-O0", ...args], { cwd });

/** Builds without --static-load, so that every file is read when the module runs. */
async function runLate(cwd, file = "main.scm", level = "-O0") {
  const built = await schwa(["build", level, file, "-o", "late.wasm"], { cwd });
  assert.equal(built, { status: 0, stdout: "", stderr: "" });
  return schwa(["run", "late.wasm"], { cwd });
}

const SESSION = {
  "app/main.scm": `
    (define (show . items) (write items) (newline))
    (define (area r) (square r))
    (define-syntax version (syntax-rules () ((_) 1)))
    (define-syntax call-helper (syntax-rules () ((_ x) (helper (square x)))))
    (show (area 3) (car '(1 2)))
    (load "lib.scm")
    (show (area 3) (car '(1 2)) (map square '(1)) (greet) count)
    (define (greet) 'new)
    (set! count (+ count 1))
    (define-syntax version (syntax-rules () ((_) 2)))
    (load "parts/more.scm")
    (show (greet) count (square 4) (twice 5))`,
  "app/lib.scm": `
    (define (square x) (list 'square x))
    (define old-car car)
    (define (car x) (list 'car (old-car x)))
    (define (greet) 'old)
    (define (call-greet) (greet))
    (define (helper x) (list 'helper x))
    (define count 10)
    (show (version) (call-greet) (call-helper 2))`,
  "app/parts/more.scm": `
    (show (version) (call-greet) count)
    (import (only (scheme base) square) (doubling))
    (load "last.scm")`,
  "app/parts/doubling.sld":
    "(define-library (doubling) (import (scheme base)) (export twice) (begin (define (twice x) (* 2 x))))",
  "app/parts/last.scm": "(define (greet) 'last)",
  "app/last.scm": "(define (greet) 'from-the-wrong-folder)",
};
const SESSION_OUTPUT = `(9 1)
(1 old (helper (square 2)))
((square 3) (car 1) ((square 1)) old 10)
(2 new 11)
(last 11 16 10)
`;

test("definitions and redefinitions take effect in order, when compiled in", async () => {
  assert.equal(await run(folder(SESSION), "app/main.scm"), { status: 0, stdout: SESSION_OUTPUT, stderr: "" });
});

for (const level of ["-O0", "-O2"]) {
  test(`definitions and redefinitions take effect in order, at run time and ${level}`, async () => {
    const result = await runLate(folder(SESSION), "app/main.scm", level);
    assert.equal(result, { status: 0, stdout: SESSION_OUTPUT, stderr: "" });
  });
}

test("--static-load gives a small module that needs no files, with macros and places", async () => {
  const cwd = folder({
    "main.scm": `(load "lib.scm")\n(display (first (later '(1))))\n(first (later (read)))`,
    "lib.scm": "(define-syntax later (syntax-rules () ((_ e) (lambda () e))))\n(define (first f) (car (f)))",
  });
  assert.is((await schwa(["build", "--static-load", "main.scm"], { cwd })).stderr, "");
  assert.ok(statSync(join(cwd, "main.wasm")).size < 200_000);
  const { status, stdout, stderr } = await schwa(["run", join(cwd, "main.wasm")], { input: "5" });
  assert.equal([status, stdout], [70, "1"]);
  assert.match(stderr, /^lib\.scm:2:19: error: car: expected a pair, got 5/);
});

test("`run` notices a loaded file that changes, or that appears in the working directory", async () => {
  const cwd = folder({ "app/main.scm": `(load "lib.scm")`, "app/lib.scm": "(display 1)" });
  assert.is((await run(cwd, "app/main.scm")).stdout, "1");
  writeFileSync(join(cwd, "app/lib.scm"), "(display 2)");
  assert.is((await run(cwd, "app/main.scm")).stdout, "2");
  writeFileSync(join(cwd, "lib.scm"), "(display 3)");
  assert.is((await run(cwd, "app/main.scm")).stdout, "3");
});

test("a sandbox's program loads only what it is granted", async () => {
  const cwd = folder({
    "main.scm": `(load "open/a.scm") (m) (load "open/link.scm")`,
    "open/a.scm": "(define-syntax m (syntax-rules () ((_) (display 'granted))))",
    "closed.scm": "(display 'closed)",
  });
  symlinkSync("../closed.scm", join(cwd, "open/link.scm"));
  assert.is((await run(cwd, "main.scm")).stdout, "grantedclosed");
  const { status, stdout, stderr } = await run(cwd, "--sandbox", "--dir", "open", "main.scm");
  assert.equal([status, stdout], [70, "granted"]);
  assert.match(stderr, "open/link.scm");
});

const WRITE = `(define (save name) (with-output-to-file name newline))`;
for (const [before, isCompiledIn] of [
  ["", true],
  [WRITE, true],
  [`${WRITE} ${WRITE}`, true],
  [`(with-output-to-file "log.txt" newline)`, true],
  [`(define (eval x) x) (eval 1)`, true],
  [`${WRITE} (save "x")`, false],
  [`(define (start) (save "x")) ${WRITE} (start)`, false],
  [`(delete-file "./LIB.scm")`, false],
  [`(eval (read) (interaction-environment))`, false],
  [`(load "missing.scm")`, false],
  [`(delete-file (read)) (define (delete-file name) #f)`, false],
  [`(set! load display)`, false],
]) {
  test(`a load ${isCompiledIn ? "is compiled in" : "waits for run time"} after: ${before}`, () => {
    // The file that is there now may be anything, if the program replaces it.
    const lib = isCompiledIn ? "(define marker 1)" : "(define marker 1) (if)";
    const program = expand(
      { "main.scm": `${before} (load "lib.scm")`, "lib.scm": lib },
      { staticLoad: true },
    );
    assert.is(
      program.bindings.some(({ variable }) => variable?.name === "marker"),
      isCompiledIn,
    );
    if (isCompiledIn) assert.not(standardNames(program).includes("load"));
  });
}

test("files that load each other are refused", () => {
  const files = { "main.scm": `(load "a.scm")`, "a.scm": `(load "b.scm")`, "b.scm": `\n(load "a.scm")` };
  const [{ file, line, message }] = diagnose(files, { staticLoad: true });
  assert.equal([file, line, message], ["b.scm", 2, "a.scm loads itself in a cycle"]);
});

test("a name that may be defined at run time draws no warning, and any other does", () => {
  const warnings = (text) => diagnose(text).map(({ message }) => message);
  assert.equal(warnings("(load (read)) (mine (square 'a 'b))"), []);
  assert.equal(warnings("(eval '(define x 1) (interaction-environment)) x y"), ["`y` is not defined"]);
});

test("the message says that a macro from a run-time load comes too late", async () => {
  const [error] = diagnose(`(load "lib.scm")\n(my-let () 1)`);
  assert.match(error.notes.at(-1).message, /`my-let` is a macro .* at run time/);
  assert.match(error.hint, "--static-load");
  const cwd = folder({
    "main.scm": `(load "lib.scm")\n(later (car 1))`,
    "lib.scm": "(define-syntax later (syntax-rules () ((_ e) (lambda () e))))",
  });
  assert.match((await runLate(cwd)).stderr, /^main\.scm:2:2: error: `later` is a macro .*--static-load/);
});

const TEXT = `(include "sub/a.scm")\n; é\n(display "ñ😀\nx")`;
const NESTED = {
  "sub/a.scm": `(define (f) (include "b.scm")) (f)`,
  "sub/b.scm": `(display "right ")`,
  "b.scm": `(display "wrong ")`,
};
const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "UTF-8 with a mark and CR LF": `\ufeff${TEXT.replaceAll("\n", "\r\n")}`,
  "UTF-16": utf16(`\ufeff${TEXT}`),
  "big-endian UTF-16 without a mark": utf16(TEXT).swap16(),
  "a first line for the shell": `#!/usr/bin/env schwa\n${TEXT}`,
  "Latin-1 in a comment": Buffer.concat([Buffer.from("; café\n", "latin1"), Buffer.from(TEXT)]),
};

for (const [name, content] of Object.entries(ENCODINGS)) {
  test(`the compiler and the REPL find and decode alike: ${name}`, async () => {
    const cwd = folder({ ...NESTED, "main.scm": content });
    for (const result of [await run(cwd, "main.scm"), await schwa(["repl", "main.scm"], { cwd })])
      assert.equal([result.stdout.trim(), result.stderr], ["right ñ😀\nx", ""]);
  });
}

test("the REPL finds what a library's included declarations include", async () => {
  const cwd = folder({
    "l.sld": `(define-library (l) (import (scheme write)) (include-library-declarations "sub/a.scm"))`,
    ...NESTED,
    "sub/a.scm": `(include "b.scm")`,
  });
  assert.is((await schwa(["repl"], { cwd, input: "(import (l))" })).stdout.trim(), "right");
});

test("the REPL refuses a string that is not UTF-8, as the compiler does", async () => {
  const cwd = folder({ "main.scm": Buffer.from(`(display 1)\n(display "café")`, "latin1") });
  for (const { stdout, stderr } of [await run(cwd, "main.scm"), await schwa(["repl", "main.scm"], { cwd })]) {
    assert.is(stdout, "");
    assert.match(stderr, /main\.scm:2:.*UTF-8/);
  }
});

test.run();
