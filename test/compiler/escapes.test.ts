// What becomes of a `call/cc`, by how far its continuation can get. test/programs/control runs such programs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../dist/index.js";
import { cheapenEscapes } from "../../dist/optimize/escapes.js";
import { lowerProgram } from "../../dist/lower/program.js";
import { expand } from "../expander/support.js";
import { anfOf, withF } from "./support.js";

const HELPERS = `
  (define kept #f)
  (define (in-tail k n) (if (= n 0) (k n) (in-tail k (- n 1))))
  (define (nested k n) (if (= n 0) (k n) (list (nested k (- n 1)))))
  (define (keep k) (set! kept k))`;

/** What `f` calls in the end: the operator, the procedure that makes an exit, or the receiver itself. */
function fate(body: string, { operator = "call/cc", more = "" } = {}): string {
  const source = withF(
    "x",
    `(${operator} (lambda (k) ${body}))`,
    `(import (schwa control)) ${HELPERS} ${more}`,
  );
  const program = lowerProgram(expand(source, { internal: true }), "_start");
  cheapenEscapes(program);
  const last = anfOf(program).trim().split("\n").at(-1);
  return /return-to-caller/.test(last) ? "return" : /call-with-exit/.test(last) ? "exit" : "capture";
}

test("a continuation that is only called in tail position is a return", () => {
  for (const body of ["(k x)", "(in-tail k x)", "(call/cc (lambda (j) (in-tail k x)))"])
    assert.is(fate(body), "return", body);
});

test("one that cannot outlive its receiver is an exit", () => {
  const bodies = ["(nested k x)", "(list (in-tail k x))", "(for-each k x)", "(vector-for-each k x x)"];
  const handlers = ["(with-exception-handler k x)", "(guard (e (#t (k e))) (x))", "(dynamic-wind x k x)"];
  for (const body of [...bodies, ...handlers]) assert.is(fate(body), "exit", body);
});

test("any other is captured", () => {
  for (const body of ["k", "(keep k)", "(x k)", "(lambda () (k 1))", "(list k)", "(dynamic-wind k x x)"])
    assert.is(fate(body), "capture", body);
});

test("where code can be resumed elsewhere, a call/cc is never a return, and a call/ec never an exit", () => {
  const more = "(reset (shift k 1))";
  const fates = (options: object) => ["(in-tail k x)", "(nested k x)"].map((body) => fate(body, options));
  assert.equal(fates({ operator: "call/ec" }), ["return", "exit"]);
  assert.equal(fates({ more }), ["exit", "exit"]);
  assert.equal(fates({ operator: "call/ec", more }), ["return", "capture"]);
});

test("a program without prompts or fibers has none of their code, even unoptimized", async () => {
  const body = "(define p (make-parameter 1)) (guard (e (#t (p))) (call/cc (read)))";
  const mentions = async (more: string): Promise<boolean[]> => {
    const source = `(import (scheme base) (scheme read) (schwa control) (schwa fibers)) ${body} ${more}`;
    const { listing } = await compile(source, { optimize: 0, emit: "anf" });
    return [/segment/, /fiber/].map((word) => word.test(listing));
  };
  assert.equal(await mentions(""), [false, false]);
  assert.equal(await mentions("(reset 1) (spawn-fiber list)"), [true, true]);
});

test.run();
