// Deep recursion stays within the native stack that docs/engines.md asks for, however large the frames are.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../dist/index.js";
import { ENGINES } from "../support/engines.js";
import { numbered, PROGRAM_HEADER } from "../support/generated.js";
import { BIN, exec, folder } from "../support/process.js";

/** Also what Wasmtime gives by default. */
const STACK_KIB = 512;
const DEPTH = 8000;

const names = (count: number) => numbered(count, (i) => `a${i}`);
const stores = numbered(60, (i) => `(bytevector-u8-set! v ${i} (modulo (* m ${i + 3}) 251))`);
/** Adds 820 to a flonum, by 40 different constants. */
const plus820 = (x: string) => `${numbered(40, (i) => `(+ ${i + 1}.0`)} ${x}${")".repeat(40)}`;

/** Each defines `f`, and a call of it that gives `n` after recurring so deep. */
const SHAPES = {
  "a small procedure": ["(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1)))))", "(f n)"],
  "many clauses that each recur": [
    `(define (f n x y z)
       (case (if (= n 0) -1 (modulo n 400))
         ${numbered(400, (i) => `((${i}) (let ((r (f (- n 1) y z x))) (+ r (* x (- y z)) 1)))`)}
         (else 0)))`,
    "(f n n n n)",
  ],
  "many parameters": [
    `(define (f n ${names(1000)}) (if (= n 0) a0 (+ (f (- n 1) ${names(1000)}) (- a999 a998))))`,
    `(f n ${numbered(1000, (i) => i)})`,
  ],
  "many flonums that are live across the call": [
    `(define (f n x)
       (if (= n 0) 0.0
           (let* (${numbered(100, (i) => `(a${i} (* x ${i}.5))`)} (r (f (- n 1) x)))
             ${numbered(100, (i) => `(+ a${i}`)} (- r 4999.0)${")".repeat(100)})))`,
    "(exact (f n (inexact (/ n n))))",
  ],
  "the same constants before and after the call": [
    `(define (f n x) (if (= n 0) 0.0 (let ((r (f (- n 1) ${plus820("x")}))) (- ${plus820("r")} 819.0))))`,
    "(exact (f n 0.0))",
  ],
  "the same products before and after the call": [
    `(define (f n v)
       (if (= n 0) 0
           (let ((m (modulo (bytevector-length v) 1000))) ${stores} (let ((r (f (- n 1) v))) ${stores} (+ r 1)))))`,
    "(f n (make-bytevector n 0))",
  ],
};

const onV8 = (tier: string) => (wasm: string, options: object) =>
  exec(process.execPath, [tier, `--stack-size=${STACK_KIB}`, BIN, "run", wasm], options);

const RUNNERS = {
  "V8's baseline code": onV8("--liftoff-only"),
  "V8's optimized code": onV8("--no-liftoff"),
  Wasmtime: ENGINES.wasmtime,
};

for (const [title, [definition, call]] of Object.entries(SHAPES)) {
  test(title, async () => {
    const { wasm } = await compile(`${PROGRAM_HEADER}${definition} (write (let ((n (read))) ${call}))`);
    const file = join(folder({ "deep.wasm": wasm }), "deep.wasm");
    for (const [engine, run] of Object.entries(RUNNERS)) {
      const { status, stdout, stderr } = await run(file, { input: String(DEPTH) });
      assert.equal([status, stdout], [0, String(DEPTH)], `${engine}: ${stderr.slice(0, 200)}`);
    }
  });
}

test.run();
