// The compiler's limits on one function are those of the engine, to the byte and to the local, and a
// refusal points at the code at fault.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TooLarge } from "../../dist/base/diagnostics.js";
import { MAX_FUNCTION_BYTES, MAX_FUNCTION_LOCALS } from "../../dist/base/limits.js";
import { checkFunctionSizes, checkLocals } from "../../dist/codegen/engine-limits.js";
import { newBlock } from "../../dist/ir/anf.js";
import { compile } from "../../dist/index.js";
import { runInProcess } from "../support/in-process.js";
import { numbered, PROGRAM_HEADER } from "../support/generated.js";

/** Always five bytes, which wasm allows. */
const unsigned = (n: number) => [0, 7, 14, 21, 28].map((at) => ((n >>> at) & 0x7f) | (at < 28 ? 0x80 : 0));

/** A module of an empty function, and one of this many locals and bytes. */
function moduleOf(locals: number, bytes: number) {
  const code = [2, 2, 0, 0x0b, ...unsigned(bytes)];
  const head = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 4, 1, 0x60, 0, 0, 3, 3, 2, 0, 0];
  head.push(10, ...unsigned(code.length + bytes), ...code);
  const binary = new Uint8Array(head.length + bytes).fill(1);
  binary.set([...head, 1, ...unsigned(locals), 0x7f]);
  return binary.fill(0x0b, -1);
}

const F = { name: "f", origin: "user", body: newBlock() };
const isTooLarge = (error: unknown) => error instanceof TooLarge;

test("the size of a function", () => {
  const [largest, larger] = [0, 1].map((more) => moduleOf(1, MAX_FUNCTION_BYTES + more));
  assert.equal([WebAssembly.validate(largest), WebAssembly.validate(larger)], [true, false]);
  assert.not.throws(() => checkFunctionSizes(largest, () => undefined));
  const blamesF = (error: unknown) => isTooLarge(error) && error.message.startsWith("`f` ");
  assert.throws(() => checkFunctionSizes(larger, (index) => [undefined, F][index]), blamesF);
});

test("the count of its locals", () => {
  const [most, more] = [MAX_FUNCTION_LOCALS, MAX_FUNCTION_LOCALS + 1];
  assert.equal(
    [WebAssembly.validate(moduleOf(most, 8)), WebAssembly.validate(moduleOf(more, 8))],
    [true, false],
  );
  assert.not.throws(() => checkLocals(F, most));
  assert.throws(() => checkLocals(F, more), isTooLarge);
});

/** The source starts on line 2. */
const refusalOf = (source: string, options = {}) =>
  compile(PROGRAM_HEADER + source, { filename: "m.scm", ...options }).then(
    () => assert.unreachable("it compiles"),
    (error) => error.message,
  );

test("a record with too many fields is refused at its name, before any pass", async () => {
  const fields = numbered(50_001, (i) => `a${i}`);
  const passes = [];
  const message = await refusalOf(`(define-record-type wide (make ${fields}) wide? ${fields})`, {
    onProgress: (pass) => passes.push(pass),
  });
  assert.is(message, "m.scm:2:21: error: the constructor of `wide` takes more than 49990 fields");
  assert.equal(passes, ["expand"]);
});

test("a procedure with too much code is refused where it starts", async () => {
  const [bindings, names] = [(i) => `(a${i} (read))`, (i) => `a${i}`].map((each) => numbered(25_000, each));
  const source = `(define (g) 1)\n(define (f) (let (${bindings}) (list ${names})))\n(write (list (g) f))`;
  assert.is(
    await refusalOf(source, { optimize: 0 }),
    `m.scm:3:23: error: \`f\` compiles to more than ${MAX_FUNCTION_BYTES} bytes of code`,
  );
});

test("a loop may pass its values along thousands of variables", async () => {
  const [bindings, next] = [(i) => `(a${i} ${i})`, (i) => `a${(i + 1) % 2000}`].map((each) =>
    numbered(2000, each),
  );
  const source = `(write (let turn ((n (read)) ${bindings}) (if (= n 0) a0 (turn (- n 1) ${next}))))`;
  const { wasm } = await compile(PROGRAM_HEADER + source);
  assert.is(runInProcess(new WebAssembly.Module(wasm), "4321").stdout, "321");
});

test.run();
