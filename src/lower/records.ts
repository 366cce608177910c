/** Lowers the record primitives whose code depends on what the whole program does with its types. */
import { addList, addPrim, constant, recordTypeOf, type Atom, type Block } from "../ir/anf.js";
import type { Core } from "../ir/core.js";
import type { RecordTypes } from "./record-types.js";

/** Gives the primitive's value, or nothing if it is not one of those. */
export function lowerRecordPrimitive(
  core: Core & { kind: "prim" },
  records: RecordTypes,
  lower: (operand: Core) => Atom,
  block: Block,
): Atom | undefined {
  const literal = records.literalOf(core);
  if (literal !== undefined) return constant(literal);
  if (core.name === "%nongenerative-types") return addList(block, records.nongenerative.map(constant));
  if (core.name !== "%record-of?") return undefined;
  const [object, type] = core.args.map(lower);
  const test = records.testFor(recordTypeOf(type));
  if (test === "never") return constant(false);
  return test === "exact"
    ? addPrim(block, "%record-of?", [object, type])
    : addPrim(block, "%record-within?", [object, type, addPrim(block, "%record-type-depth", [type])]);
}
