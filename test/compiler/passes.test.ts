// The runner of passes: its listings, and that its checker finds a broken promise.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { machinePassesFor } from "../../dist/driver/passes.js";
import { PassRunner } from "../../dist/driver/runner.js";
import { compile } from "../../dist/index.js";
import { optimized, withF } from "./support.js";

const SOURCE = withF("x", "(let loop ((i 0) (s 0.5)) (if (< i x) (loop (+ i 1) (* s 1.5)) (list s)))");

test("--emit passes lists the program after each pass", async () => {
  const { listing } = await compile("(display 1)", { emit: "passes", optimize: 0 });
  const names = ["lower", "shake", "convert closures", ...machinePassesFor(0, false).map(({ name }) => name)];
  assert.equal(listing.match(/(?<=^;;; After ).*/gm), names);
});

const unboxAll = ({ procedures, unboxed }) =>
  procedures.flatMap(({ params }) => params).forEach((param) => unboxed.set(param, "float"));

for (const [name, spoiled, message] of [
  ["expand arithmetic", () => {}, /after expand arithmetic, .*this stage has no (generic|guess|%unlikely)/],
  ["unbox", unboxAll, /after unbox, .*needs a box/],
  ["add polls", () => {}, /after add polls, .*has no limit/],
]) {
  test(`the checker finds that \`${name}\` has not done its work`, () => {
    const runner = new PassRunner({ verify: true });
    const machine = runner.convertClosures(optimized(SOURCE, runner));
    const passes = machinePassesFor(2, false).map((pass) =>
      pass.name === name ? { ...pass, run: spoiled } : pass,
    );
    assert.throws(() => runner.run(passes, machine), message);
  });
}

test.run();
