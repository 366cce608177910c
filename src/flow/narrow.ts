/** What the outcome of a test says of its operands. */
import { recordTypeOf, type Prim } from "../ir/anf.js";
import type { RecordType } from "../prims/literal.js";
import type { Relation } from "../prims/primitive.js";
import type { Primitive } from "../prims/table.js";
import {
  bounded,
  INTEGER_KINDS,
  isOnly,
  isWide,
  Kind,
  meet,
  mayBe,
  onlyValue,
  restrict,
  SINGLETON_KINDS,
  T,
  typeOf,
  WIDE_MAX,
  type Shape,
  type Type,
} from "../prims/types.js";
import { MAX_SHAPES } from "./cells.js";

const MIRRORED: Record<Relation, Relation> = { "=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const NEGATED: Record<Relation, Relation | undefined> = {
  "=": undefined,
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/** The types whose records pass a primitive, if it is a test for a static record type. */
export function recordTypesPassing({ prim, args }: Prim): readonly RecordType[] | undefined {
  if (prim.name === "%record-within?") return recordTypeOf(args[1])?.family;
  const type = prim.name === "%record-of?" ? recordTypeOf(args[1]) : undefined;
  return type && [type];
}

/** The values of `a` that differ from some value of `b`. */
function without(a: Type, b: Type): Type {
  if (onlyValue(b) === undefined) return a;
  if (b.kinds & SINGLETON_KINDS) return restrict(a, ~b.kinds);
  return bounded(a, a.min === b.min ? a.min + 1 : a.min, a.max === b.max ? a.max - 1 : a.max);
}

/** The values of `a` that are in the relation to some of `b`. No relation means that they differ. */
function related(a: Type, relation: Relation | undefined, b: Type): Type {
  if (!isOnly(b, INTEGER_KINDS)) return a;
  if (relation === undefined) return without(a, b);
  const gap = relation.includes("=") ? 0 : 1;
  return bounded(
    a,
    relation.includes("<") ? -Infinity : b.min + gap,
    relation.includes(">") ? Infinity : b.max - gap,
  );
}

function ofRecordType(type: Type, passing: readonly Shape[] | undefined, truth: boolean): Type {
  if (passing === undefined) return truth ? restrict(type, Kind.RECORD) : type;
  if (truth && type.kinds & Kind.RECORD)
    return passing.length > MAX_SHAPES ? restrict(type, Kind.RECORD) : { ...T.NOTHING, shapes: passing };
  const shapes = type.shapes.filter((shape) => passing.includes(shape) === truth);
  if (truth) return { ...T.NOTHING, shapes };
  return shapes.length < type.shapes.length
    ? typeOf(type.kinds, type.min, type.max, shapes, type.seen)
    : type;
}

/**
 * The types of a test's operands given its truth, or undefined if it says nothing. One that is empty means
 * that the test cannot come out so. `passing` has the shapes that pass a test for a static record type.
 */
export function narrow(
  prim: Primitive,
  types: readonly Type[],
  truth: boolean,
  passing?: readonly Shape[],
): Type[] | undefined {
  const [a, b] = prim.generic ? types.slice(1) : types;
  if (prim.tests !== undefined) return [restrict(a, truth ? prim.tests : ~prim.tests)];
  if (prim.compares !== undefined) {
    const relation = truth ? prim.compares : NEGATED[prim.compares];
    const pair = [related(a, relation, b), related(b, relation && MIRRORED[relation], a)];
    return prim.generic ? [types[0], ...pair] : pair;
  }
  switch (prim.name) {
    case "%eq?":
      return truth ? [meet(a, b), meet(b, a)] : [without(a, b), without(b, a)];
    case "%record-of?":
    case "%record-within?":
      return [ofRecordType(a, passing, truth), b];
    case "%fixnums?":
      if (truth) return [restrict(a, Kind.FIXNUM), restrict(b, Kind.FIXNUM)];
      return [
        isOnly(b, Kind.FIXNUM) ? restrict(a, ~Kind.FIXNUM) : a,
        isOnly(a, Kind.FIXNUM) ? restrict(b, ~Kind.FIXNUM) : b,
      ];
    case "%wide?":
      return [truth ? bounded(restrict(a, INTEGER_KINDS), -WIDE_MAX, WIDE_MAX) : isWide(a) ? T.NOTHING : a];
    case "%index?":
      if (b.min < 0 || mayBe(a, ~Kind.FIXNUM) || mayBe(b, ~Kind.FIXNUM)) return undefined;
      return truth ? [bounded(a, 0, b.max - 1), b] : [a.min >= 0 ? bounded(a, b.min, Infinity) : a, b];
    default:
      return undefined;
  }
}
