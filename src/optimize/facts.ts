/** What is known on the path to a point in a procedure, as an immutable list with the latest first. */
import type { Atom, Var } from "../ir/anf.js";
import { identical } from "../prims/literal.js";
import type { Primitive } from "../prims/table.js";

type Fact =
  | {
      readonly kind: "value";
      readonly prim: Primitive;
      readonly args: readonly Atom[];
      readonly result: Atom;
    }
  | { readonly kind: "truth"; readonly variable: Var; readonly truth: boolean }
  /** Memory may have changed here. */
  | { readonly kind: "write" };

export type Facts = { readonly fact: Fact; readonly earlier: Facts; readonly length: number } | undefined;

/** Looking no further back keeps the pass linear. */
const HORIZON = 48;

export const withFact = (earlier: Facts, fact: Fact): Facts => ({
  fact,
  earlier,
  length: (earlier?.length ?? 0) + 1,
});

export const sameAtom = (a: Atom, b: Atom): boolean =>
  a === b || (a.kind === "const" && b.kind === "const" && identical(a.value, b.value) === true);

/** The result of an earlier call of the primitive, if this one must give the same. */
export function knownValue(facts: Facts, prim: Primitive, args: readonly Atom[]): Atom | undefined {
  for (let left = HORIZON; facts !== undefined && left > 0; facts = facts.earlier, left--) {
    const { fact } = facts;
    if (fact.kind === "write" && prim.effect === "read") break;
    if (fact.kind === "value" && fact.prim === prim && args.every((arg, i) => sameAtom(arg, fact.args[i]))) {
      return fact.result;
    }
  }
  return undefined;
}

export function knownTruth(facts: Facts, variable: Var): boolean | undefined {
  for (let left = HORIZON; facts !== undefined && left > 0; facts = facts.earlier, left--) {
    if (facts.fact.kind === "truth" && facts.fact.variable === variable) return facts.fact.truth;
  }
  return undefined;
}

/** What holds where two paths meet. */
export function commonFacts(a: Facts, b: Facts): Facts {
  let written = false;
  for (let left = 2 * HORIZON; a !== b; left--) {
    if (a === undefined || b === undefined || left === 0) return undefined;
    written ||= (a.length > b.length ? a : b).fact.kind === "write";
    if (a.length > b.length) a = a.earlier;
    else b = b.earlier;
  }
  return written ? withFact(a, { kind: "write" }) : a;
}
