/** Follows the evidence, in `Type.seen`, of which kinds of number a program really computes with. */
import type { Primitive, PrimName } from "../prims/table.js";
import { INTEGER_KINDS, Kind, mayBe, withSeen, type Type } from "../prims/types.js";

/** These are the flonum cases of procedures that give an exact number for an exact one. */
const FOLLOWERS = new Set<PrimName>(["%flabs", "%flfloor", "%flceiling", "%fltruncate", "%flround"]);

/** In the user's code, a value that can be only one kind of number is evidence of that kind. */
export function evident(type: Type): Type {
  const { kinds } = type;
  if (kinds === Kind.FIXNUM || kinds === Kind.FLONUM || kinds === Kind.BIGNUM) return withSeen(type, kinds);
  return kinds === INTEGER_KINDS && type.max - type.min < 2 ** 33 ? withSeen(type, type.seen || kinds) : type;
}

/**
 * The libraries share their cells with all their callers. One that is given nothing to take a number from,
 * as `read` is, has only picked up others' evidence.
 */
export function evidenceOfCall(result: Type, args: readonly Type[], intoLibrary: boolean): Type {
  if (result.kinds === Kind.FLONUM) return evident(result);
  const isSource = (type: Type): boolean =>
    type.seen !== 0 || mayBe(type, Kind.PAIR | Kind.VECTOR | Kind.PROCEDURE);
  return intoLibrary && !args.some(isSource) ? withSeen(result, 0) : result;
}

export const asRunningSum = (type: Type): Type =>
  type.seen & Kind.FLONUM ? type : withSeen(type, type.seen | Kind.BIGNUM);

export function withEvidence(
  prim: Primitive,
  operands: readonly Type[],
  result: Type,
  inUserCode: boolean,
): Type {
  const { generic } = prim;
  if (generic === undefined) {
    if (FOLLOWERS.has(prim.name)) return withSeen(result, operands[0].seen);
    return inUserCode ? evident(result) : result;
  }
  const [a, b] = [operands[1].seen, operands[2].seen];
  const flonum = generic.flonum ? (a | b) & Kind.FLONUM : 0;
  if (!generic.wide) return withSeen(result, flonum);
  const isRemainder = prim.name === "%remainder" || prim.name === "%modulo";
  return withSeen(
    result,
    flonum | (isRemainder ? b & INTEGER_KINDS : (a & b & Kind.FIXNUM) | ((a | b) & Kind.BIGNUM)),
  );
}
