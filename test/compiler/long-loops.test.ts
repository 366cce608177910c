// Which loops stop now and then, so that an engine can give them better code.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../dist/index.js";
import { forEachNode } from "../../dist/ir/traverse.js";
import { PROGRAM_HEADER } from "../support/generated.js";
import { runInProcess } from "../support/in-process.js";
import { fitted, withF } from "./support.js";

/** For each loop of a procedure in the order of the text, what a turn takes off the limit. */
function charges(source: string, name = "f"): number[] {
  const { procedures, counted } = fitted(source);
  const found = [];
  forEachNode(
    procedures.find((each) => each.name === name).body,
    (node) => node.kind === "loop" && found.push(counted.get(node) ?? 0),
  );
  return found;
}

const calledOften = (body: string) => withF("x", body, "", "(do () ((read)) (f (read)))");
const COUNT_DOWN = "(do ((i x (- i 1))) ((<= i 0) i))";
const WALK = "(do ((rest x (cdr rest))) ((null? rest) #f))";

test("any loop of a procedure that is entered once", () => {
  assert.equal(charges(withF("x", WALK)), [8]);
});

test("its fallback's too", () => {
  assert.equal(charges(withF("x", COUNT_DOWN), "f/fallback"), [8]);
});

test("in one that is entered often, a loop that no data bounds", () => {
  assert.equal(charges(calledOften(COUNT_DOWN)), [8]);
});

test("but not a walk along a list or a vector", () => {
  assert.equal(charges(calledOften(WALK)), [0]);
  assert.equal(charges(calledOften("(do ((i 0 (+ i 1))) ((vector-ref x i) i))")), [0]);
});

test("a loop around such a walk, at a higher rate", () => {
  assert.equal(charges(calledOften(`(do ((y x (cdr y))) ((null? y)) ${WALK})`)), [256, 0]);
});

test("a loop that stores, and so polls the heap, keeps its variables across the stops", async () => {
  const { wasm } = await compile(`${PROGRAM_HEADER}
    (define v (read))
    (write (do ((n (read) (- n 1)) (sum 0 (+ sum n)) (x 0.0 (+ x 0.5)))
               ((= n 0) (list sum x v))
             (vector-set! v (modulo n 2) (vector-ref v 2))))`);
  const { stdout } = runInProcess(new WebAssembly.Module(wasm), "#(a b (c)) 3000000");
  assert.is(stdout, "(4500001500000 1500000.0 #((c) (c) (c)))");
});

test.run();
