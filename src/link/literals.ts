/**
 * Constants that static data cannot hold. Each is made when the program starts, and is stored into any constant that
 * contains it. They are the vectors of SRFI 4, such as `#f64(1.5)`, which are records of a library's type, and the
 * record types that a transformer has put in its output.
 */
import { present } from "../base/assert.js";
import { list, type Datum, type Pair, type Vector } from "../base/datum.js";
import { memo } from "../base/maps.js";
import type { Span } from "../base/span.js";
import { call, constant, prim, reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { NUMERIC_VECTORS_LIBRARY } from "../ir/known.js";
import { forEachNode, rewriteBindings, variablesIn } from "../ir/walk-core.js";
import type { Program } from "../libraries/program.js";
import type { PrimName } from "../prims/table.js";

const isCompound = (datum: Datum): datum is Pair | Vector =>
  typeof datum === "object" && (datum.kind === "pair" || datum.kind === "vector");

const isNumeric = (datum: Datum): datum is Vector =>
  typeof datum === "object" && datum.kind === "vector" && datum.tag !== undefined;

/** Gives the program's bindings without these literals, after the bindings that make them. */
export function linkLiterals(program: Program, own: readonly TopLevelBinding[]): readonly TopLevelBinding[] {
  const { cx, standard } = program;
  const hoisted: TopLevelBinding[] = [];
  const variables = new Map<Datum, Variable>();
  const isMade = (datum: Datum): boolean => isNumeric(datum) || cx.objects.has(datum);

  const codeFor = (literal: Datum, span: Span | undefined): Core => {
    if (isNumeric(literal)) {
      const maker = standard.library(NUMERIC_VECTORS_LIBRARY)?.get(`list->${literal.tag}vector`);
      const callee = present(
        maker?.kind === "variable" ? maker.variable : undefined,
        NUMERIC_VECTORS_LIBRARY,
      );
      return call(callee, [constant(list(literal.items), undefined)], undefined);
    }
    const parts = present(cx.objects.get(literal), "object")(span);
    const args = parts.map((part) => (isMade(part) ? referenceTo(part, span) : constant(part, undefined)));
    return call(standard.known("extend-record-type"), args, undefined);
  };

  const referenceTo = (literal: Datum, span: Span | undefined): Core => {
    const hoist = (): Variable => {
      const variable = { name: "literal" };
      hoisted.push({ variable, value: codeFor(literal, span), standard: false });
      return variable;
    };
    return reference(memo(variables, literal, hoist), undefined);
  };

  /** The constants that may contain one, each with the place of the code that has it. */
  const holders = new Map<Pair | Vector, Span | undefined>();
  /** Gives what the constant is to hold in place of this part until the program starts. */
  const visitPart = (part: Datum, span: Span | undefined, store: PrimName, ...place: Datum[]): Datum => {
    if (!isMade(part)) {
      if (isCompound(part) && !holders.has(part)) holders.set(part, span);
      return part;
    }
    const args = [...place.map((datum) => constant(datum, undefined)), referenceTo(part, span)];
    hoisted.push({ variable: undefined, value: prim(store, args, undefined), standard: false });
    return false;
  };

  const replacements = new Map<Core, Core>();
  forEachNode(
    [...standard.definitions(), ...own].map(({ value }) => value),
    (core) => {
      if (core.kind !== "const") return;
      if (isMade(core.value)) replacements.set(core, referenceTo(core.value, core.span));
      else if (isCompound(core.value)) holders.set(core.value, core.span);
    },
  );
  for (const [holder, span] of holders) {
    if (holder.kind === "pair") {
      holder.car = visitPart(holder.car, span, "%set-car!", holder);
      holder.cdr = visitPart(holder.cdr, span, "%set-cdr!", holder);
    } else {
      holder.items.forEach(
        (item, i) => (holder.items[i] = visitPart(item, span, "%vector-set!", holder, BigInt(i))),
      );
    }
  }
  if (hoisted.length === 0) return own;
  standard.need(variablesIn(hoisted));
  return [...hoisted, ...rewriteBindings(own, (core) => replacements.get(core))];
}
