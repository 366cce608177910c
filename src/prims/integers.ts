/** Arithmetic on fixnums, which wraps around, and on integers that are known to fit an `i64`. */
import type { Literal } from "./literal.js";
import { primitive, type Row, type Relation, type Representation } from "./primitive.js";
import * as ranges from "./ranges.js";
import { fixnums, Kind, restrict, T, type Type } from "./types.js";

export type IntegerFolder = (a: bigint, b: bigint) => bigint | undefined;

export const foldQuotient: IntegerFolder = (a, b) => (b === 0n ? undefined : a / b);
export const foldRemainder: IntegerFolder = (a, b) => (b === 0n ? undefined : a % b);
export const foldModulo: IntegerFolder = (a, b) => (b === 0n ? undefined : ((a % b) + b) % b);

export const RELATIONS: Record<Relation, (a: bigint | number, b: bigint | number) => boolean> = {
  "=": (a, b) => a <= b && a >= b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const SIGNED: Record<Relation, string> = { "=": "eq", "<": "lt_s", "<=": "le_s", ">": "gt_s", ">=": "ge_s" };

const onIntegers =
  (fold: (a: bigint, b: bigint) => Literal | undefined) =>
  (a: Literal, b: Literal = 0n): Literal | undefined =>
    typeof a === "bigint" && typeof b === "bigint" ? fold(a, b) : undefined;

function operator<Name extends string>(
  name: Name,
  [left, right, result]: readonly Representation[],
  code: string,
  fold: IntegerFolder,
  rule: ranges.RangeRule,
): Row<Name> {
  const wrapped = onIntegers((a, b) => {
    const exact = fold(a, b);
    return exact === undefined ? undefined : BigInt.asIntN(31, exact);
  });
  const infer = (a: Type, b: Type): Type =>
    fixnums(...rule(restrict(a, Kind.FIXNUM), restrict(b, Kind.FIXNUM)));
  return primitive({ name, params: [left, right], result, type: T.FIXNUM, code, fold: wrapped, infer });
}

const comparisons = <Prefix extends string>(
  prefix: Prefix,
  representation: Representation,
  type: string,
): Row<`${Prefix}${Relation}`>[] =>
  (Object.keys(SIGNED) as Relation[]).map((relation) =>
    primitive({
      name: `${prefix}${relation}`,
      params: [representation, representation],
      result: "bool",
      compares: relation,
      fold: onIntegers(RELATIONS[relation]),
      code: `(${type}.${SIGNED[relation]} $0 $1)`,
    }),
  );

/** Adds the divisor to a remainder that is not zero and whose sign differs from the divisor's. */
const floored = (type: string): string =>
  `(let $r (${type}.rem_s $0 $1)
     (select (${type}.add $r $1) $r
             (i32.and (${type}.ne $r (${type}.const 0)) (${type}.lt_s (${type}.xor $r $1) (${type}.const 0)))))`;

const TAGGED = ["value", "value", "value"] as const;
const SCALED = ["value", "int", "value"] as const;
const UNTAGGED = ["int", "int", "int"] as const;

const wide = <Name extends string>(name: Name, code: string): Row<Name> =>
  primitive({ name, params: ["wide", "wide"], result: "wide", code });

export const INTEGERS = [
  operator("%fx+", TAGGED, "(i32.add $0 $1)", (a, b) => a + b, ranges.sum),
  operator("%fx-", TAGGED, "(i32.sub $0 $1)", (a, b) => a - b, ranges.difference),
  operator("%fx*", SCALED, "(i32.mul $0 $1)", (a, b) => a * b, ranges.product),
  // An even divisor is never -1, so these cannot trap on overflow.
  operator("%fxquotient", TAGGED, "(i32.shl (i32.div_s $0 $1) (i32.const 1))", foldQuotient, ranges.quotient),
  operator("%fxremainder", TAGGED, "(i32.rem_s $0 $1)", foldRemainder, ranges.remainder),
  operator("%fxmodulo", TAGGED, floored("i32"), foldModulo, ranges.modulo),
  operator("%fxand", TAGGED, "(i32.and $0 $1)", (a, b) => a & b, ranges.bitwiseAnd),
  operator("%fxor", TAGGED, "(i32.or $0 $1)", (a, b) => a | b, ranges.bitwiseOr),
  operator("%fxxor", TAGGED, "(i32.xor $0 $1)", (a, b) => a ^ b, ranges.bitwiseOr),
  operator("%fxshl", SCALED, "(i32.shl $0 $1)", (a, b) => a << (b & 31n), ranges.shiftLeft),
  operator("%fxshr", UNTAGGED, "(i32.shr_s $0 $1)", (a, b) => a >> (b & 31n), ranges.shiftRight),
  primitive({
    name: "%fxnot",
    params: ["value"],
    type: T.FIXNUM,
    fold: onIntegers((a) => ~a),
    code: "(i32.xor $0 (i32.const -2))",
  }),
  primitive({
    name: "%fxlength",
    params: ["int"],
    result: "int",
    type: fixnums(0, 32),
    code: "(i32.sub (i32.const 32) (i32.clz $0))",
  }),
  primitive({
    name: "%fxpopcount",
    params: ["value"],
    result: "int",
    type: fixnums(0, 31),
    code: "(i32.popcnt $0)",
  }),
  ...comparisons("%fx", "value", "i32"),
  primitive({
    name: "%index?",
    params: ["value", "value"],
    result: "bool",
    fold: onIntegers((index, length) => BigInt.asUintN(31, index) < BigInt.asUintN(31, length)),
    code: "(i32.lt_u $0 $1)",
  }),

  // Each takes the two operands and their wrapped result.
  primitive({
    name: "%fx+exact?",
    params: TAGGED,
    result: "bool",
    code: "(i32.ge_s (i32.and (i32.xor $0 $2) (i32.xor $1 $2)) (i32.const 0))",
  }),
  primitive({
    name: "%fx-exact?",
    params: TAGGED,
    result: "bool",
    code: "(i32.ge_s (i32.and (i32.xor $0 $1) (i32.xor $0 $2)) (i32.const 0))",
  }),

  wide("%wide+", "(i64.add $0 $1)"),
  wide("%wide-", "(i64.sub $0 $1)"),
  wide("%wide*", "(i64.mul $0 $1)"),
  wide("%wide-quotient", "(i64.div_s $0 $1)"),
  wide("%wide-remainder", "(i64.rem_s $0 $1)"),
  wide("%wide-modulo", floored("i64")),
  wide("%wide-and", "(i64.and $0 $1)"),
  wide("%wide-or", "(i64.or $0 $1)"),
  wide("%wide-xor", "(i64.xor $0 $1)"),
  wide("%wide-or", "(i64.or $0 $1)"),
  wide("%wide-xor", "(i64.xor $0 $1)"),
  wide("%wide-shr", "(i64.shr_s $0 $1)"),
  wide(
    "%wide-shift",
    `(select (i64.shl $0 $1)
             (i64.shr_s $0 (select (i64.sub (i64.const 0) $1) (i64.const 63) (i64.gt_s $1 (i64.const -63))))
             (i64.ge_s $1 (i64.const 0)))`,
  ),
  primitive({
    name: "%wide-shift-exact?",
    params: ["wide", "wide"],
    result: "bool",
    code: `(i32.or (i64.le_s $1 (i64.const 0))
                   (i32.and (i64.lt_s $1 (i64.const 63)) (i64.eq (i64.shr_s (i64.shl $0 $1) $1) $0)))`,
  }),
  ...comparisons("%wide", "wide", "i64"),

  primitive({
    name: "%bignum-equal?",
    params: ["value", "value"],
    result: "bool",
    effect: "read",
    code: "(call $same-limbs $0 $1)",
  }),
];
