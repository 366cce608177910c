/** Guesses which class of number each generic operation of a procedure will meet. */
import { operandType, type Atom, type Prim, type Procedure } from "../ir/anf.js";
import { forEachStatement } from "../ir/traverse.js";
import type { NumberClass } from "../prims/generic.js";
import { INTEGER_KINDS, isOnly, Kind, mayBe, WIDE_MAX, type Type } from "../prims/types.js";

/**
 * "mixed" has evidence of both integers and flonums, and "unknown" of neither. "seeded" is a flonum but for one
 * integer, which is likely what a sum started from or a vector was made with.
 */
type Guess = NumberClass | "mixed" | "seeded" | "unknown" | "other";

export interface Prediction {
  /** "real" is a fixnum or a flonum, to be made a flonum. */
  readonly operands: readonly (NumberClass | "real")[];
  readonly result: NumberClass;
}

function guessOf(type: Type): Guess {
  if (isOnly(type, Kind.FIXNUM)) return "fixnum";
  if (isOnly(type, Kind.FLONUM)) return "flonum";
  if (!mayBe(type, Kind.FIXNUM | Kind.FLONUM))
    return isOnly(type, INTEGER_KINDS) && type.min < WIDE_MAX && type.max > -WIDE_MAX ? "wide" : "other";
  if (!mayBe(type, INTEGER_KINDS)) return "flonum";
  if (type.seen & Kind.FLONUM) {
    if (!(type.seen & INTEGER_KINDS)) return "flonum";
    return type.min === type.max ? "seeded" : "mixed";
  }
  return type.seen & Kind.BIGNUM ? "wide" : type.seen ? "fixnum" : "unknown";
}

/**
 * The results that are better kept in an `i64` than checked for overflow: those with evidence of it, those on
 * their way to one of these, to a division or to a mask, and the products that are compared.
 */
function wideResults(operations: readonly Prim[]): Set<Atom> {
  const definitions = new Map<Atom, Prim>(operations.map((node) => [node.target, node]));
  const wide = new Set<Atom>();
  for (const { prim, args, target } of operations.toReversed()) {
    const [, a, b] = args;
    if (target.type.seen & Kind.BIGNUM) wide.add(target);
    const feeds = prim.generic?.divides || prim.name === "%shift" ? [a] : [a, b];
    for (const operand of feeds) {
      const definition = definitions.get(operand);
      if (
        definition &&
        (prim.generic?.narrows || wide.has(target) || (prim.compares && definition.prim.name === "%mul"))
      )
        wide.add(operand);
    }
  }
  return wide;
}

/**
 * A wrong guess ahead of a long loop would leave the whole loop to the fallback. So in a procedure that is
 * not `often` entered, only the operations in loops get one.
 */
export function predict(procedure: Procedure, often: boolean): Map<Prim, Prediction> {
  const [all, inLoops]: Prim[][] = [[], []];
  let hasLoops = false;
  forEachStatement(procedure.body, (node, inLoop) => {
    hasLoops ||= inLoop;
    if (node.kind !== "prim" || !node.prim.generic) return;
    all.push(node);
    if (inLoop) inLoops.push(node);
  });
  const operations = often || !hasLoops ? all : inLoops;
  const predictions = new Map<Prim, Prediction>();
  if (operations.length === 0) return predictions;
  const wide = wideResults(operations);
  const decided = new Map<Atom, Guess>();

  for (const node of operations) {
    const { prim, args, target } = node;
    const guesses = [1, 2].map((i) => decided.get(args[i]) ?? guessOf(operandType(node, i)));
    const { flonum, wide: onIntegers } = prim.generic ?? {};
    if (guesses.includes("other")) continue;
    // One flonum makes the result a flonum, and a sum is more often the first operand.
    if (!guesses.includes("flonum") && guesses.includes("seeded"))
      guesses[guesses.lastIndexOf("seeded")] = "flonum";
    if (guesses.includes("flonum")) {
      // To compare with an integer is no evidence of a flonum.
      const isFirm =
        !prim.compares || !guesses.includes("fixnum") || decided.has(args[1]) || decided.has(args[2]);
      const operands = guesses.map((guess) => (guess === "flonum" && isFirm ? guess : "real"));
      if (!flonum || [1, 2].some((i) => decided.get(args[i]) === "wide")) continue;
      predictions.set(node, { operands, result: "flonum" });
      decided.set(target, "flonum");
    } else if (onIntegers && !(flonum && guesses.includes("mixed"))) {
      const result = wide.has(target) ? "wide" : "fixnum";
      predictions.set(node, {
        operands: guesses.map((guess) => (guess === "wide" ? guess : "fixnum")),
        result,
      });
      decided.set(target, result);
    }
  }
  return predictions;
}
