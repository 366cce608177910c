/**
 * Literals such as `#f64(1.5)` (SRFI 4). Such a vector is a record of a library's type, which static data
 * cannot hold, so it is made when the program starts and stored into any constant that contains it.
 */
import { present } from "../base/assert.js";
import { list, type Datum, type Pair, type Vector } from "../base/datum.js";
import { constant, prim, reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { NUMERIC_VECTORS_LIBRARY } from "../ir/known.js";
import { forEachNode, rewriteBindings, variablesIn } from "../ir/walk-core.js";
import type { StandardInstance } from "../libraries/standard.js";

const isCompound = (datum: Datum): datum is Pair | Vector =>
  typeof datum === "object" && (datum.kind === "pair" || datum.kind === "vector");

const isNumeric = (datum: Datum): datum is Vector =>
  typeof datum === "object" && datum.kind === "vector" && datum.tag !== undefined;

/**
 * Gives the program's bindings without these literals, after the bindings that make them.
 * `imported` says whether `read` is to know them too.
 */
export function linkNumericLiterals(
  standard: StandardInstance,
  own: readonly TopLevelBinding[],
  imported: boolean,
): readonly TopLevelBinding[] {
  if (standard.needs("%imports-srfi-4?")) standard.link("%imports-srfi-4?", constant(imported, undefined));
  const hoisted: TopLevelBinding[] = [];
  const variables = new Map<Vector, Variable>();

  const referenceTo = (literal: Vector): Core => {
    if (!variables.has(literal)) {
      const maker = standard.library(NUMERIC_VECTORS_LIBRARY)?.get(`list->${literal.tag}vector`);
      const callee = reference(
        present(maker?.kind === "variable" ? maker.variable : undefined, NUMERIC_VECTORS_LIBRARY),
        undefined,
      );
      const variable = { name: `${literal.tag}vector` };
      const args = [constant(list(literal.items), undefined)];
      hoisted.push({ variable, value: { kind: "call", callee, args, span: undefined }, standard: false });
      variables.set(literal, variable);
    }
    return reference(present(variables.get(literal), "literal"), undefined);
  };

  const holders = new Set<Pair | Vector>();
  /** Gives what the constant is to hold in place of this part until the program starts. */
  const visitPart = (part: Datum, store: string, ...place: Datum[]): Datum => {
    if (!isNumeric(part)) {
      if (isCompound(part)) holders.add(part);
      return part;
    }
    const args = [...place.map((datum) => constant(datum, undefined)), referenceTo(part)];
    hoisted.push({ variable: undefined, value: prim(store, args, undefined), standard: false });
    return false;
  };

  const replacements = new Map<Core, Core>();
  forEachNode(
    [...standard.definitions(), ...own].map(({ value }) => value),
    (core) => {
      if (core.kind !== "const") return;
      if (isNumeric(core.value)) replacements.set(core, referenceTo(core.value));
      else if (isCompound(core.value)) holders.add(core.value);
    },
  );
  for (const holder of holders) {
    if (holder.kind === "pair") {
      holder.car = visitPart(holder.car, "%set-car!", holder);
      holder.cdr = visitPart(holder.cdr, "%set-cdr!", holder);
    } else {
      holder.items.forEach(
        (item, i) => (holder.items[i] = visitPart(item, "%vector-set!", holder, BigInt(i))),
      );
    }
  }
  if (hoisted.length === 0) return own;
  standard.need(variablesIn(hoisted));
  return [...hoisted, ...rewriteBindings(own, (core) => replacements.get(core))];
}
