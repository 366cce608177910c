/** What `rts/internal/numbers` builds exact integers from: whole bignums, runs of limbs and `i64` helpers. */
import { primitive, type Row, type Representation } from "./primitive.js";
import { fixnums, integers, orFalse, T, type Type } from "./types.js";

/** A run of limbs starts at a place, which is two operands: a bignum and an index into it. */
const PLACE = ["value", "int"] as const;
/** A place and a count of limbs. */
const RUN = [...PLACE, "int"] as const;

const indexed = (operand: number): string => `(i32.add $${operand} (i32.shl $${operand + 1} (i32.const 2)))`;
const address = (pointer: string): string => `(i32.add ${pointer} (i32.const $DATA_OFFSET))`;
const place = (operand: number): string => address(indexed(operand));
const bytes = (count: string): string => `(i32.shl ${count} (i32.const 2))`;

const LIMB = integers(0, 2 ** 32 - 1);
const BIT = fixnums(0, 1);
const LENGTH = "(i32.load offset=$LENGTH_OFFSET $0)";

/** Whether a bignum is below 2^62 in magnitude. The length is a fixnum: 2 or 4 for one limb or two. */
export const HAS_WIDE_MAGNITUDE = `(i32.or (i32.eq ${LENGTH} (i32.const 2))
  (i32.and (i32.eq ${LENGTH} (i32.const 4))
           (i64.eqz (i64.shr_u (i64.load offset=$DATA_OFFSET $0) (i64.const 62)))))`;

type Result = readonly [Row<string>["result"], Type?];

const row =
  (effect: Row<string>["effect"]) =>
  <Name extends string>(
    name: Name,
    params: readonly Representation[],
    [result, type]: Result,
    code: string,
  ): Row<Name> =>
    primitive({ name, params, result, type, effect, heap: "raw", code });

// A bignum is mutable until it is finished, so nothing that looks inside one is pure.
const [pure, reader, writer] = [row("pure"), row("read"), row("write")];

const WHOLE_BIGNUMS = [
  primitive({
    name: "%make-bignum",
    params: ["int"],
    type: orFalse(T.BIGNUM),
    effect: "read",
    allocates: true,
    code: "(call $make-array (i32.const $POSITIVE_BIGNUM_HEADER) $0)",
  }),
  writer(
    "%bignum-finish!",
    ["value", "int", "value"],
    ["value", T.INTEGER],
    "(call $bignum-finish $0 $1 $2)",
  ),
  writer("%bignum-set-fixnum!", ["value", "int"], ["none"], "(call $bignum-set-fixnum $0 $1)"),
  reader("%bignum-limb-count", ["value"], ["value", T.LENGTH], LENGTH),
  reader(
    "%bignum-negative?",
    ["value"],
    ["bool"],
    "(i32.eq (i32.load offset=$HEADER_OFFSET $0) (i32.const $NEGATIVE_BIGNUM_HEADER))",
  ),
  reader("%bignum-odd?", ["value"], ["bool"], "(i32.and (i32.load offset=$DATA_OFFSET $0) (i32.const 1))"),
  reader("%bignum-wide?", ["value"], ["bool"], HAS_WIDE_MAGNITUDE),
  reader("%bignum-remainder-by-limb", ["value", "wide"], ["wide"], "(call $bignum-remainder-by-limb $0 $1)"),
  reader("%bignum->flonum", ["value"], ["float"], "(call $bignum->flonum $0)"),
];

const LIMBS = [
  reader("%limb-ref", PLACE, ["wide", LIMB], `(i64.load32_u offset=$DATA_OFFSET ${indexed(0)})`),
  writer("%limb-set!", [...PLACE, "int"], ["none"], `(i32.store offset=$DATA_OFFSET ${indexed(0)} $2)`),
  reader(
    "%limb-leading-zeros",
    PLACE,
    ["int", fixnums(0, 32)],
    `(i32.clz (i32.load offset=$DATA_OFFSET ${indexed(0)}))`,
  ),
  writer(
    "%limb-keep-low-bits!",
    [...PLACE, "int"],
    ["none"],
    `(i32.store offset=$DATA_OFFSET ${indexed(0)}
       (i32.and (i32.load offset=$DATA_OFFSET ${indexed(0)})
                (i32.sub (i32.shl (i32.const 1) $2) (i32.const 1))))`,
  ),
];

/** `wat/bignum-limbs.wat` has the contract of each. The place of the result comes first. */
const RUNS = [
  writer("%limbs-fill!", [...RUN, "int"], ["none"], `(memory.fill ${place(0)} $3 ${bytes("$2")})`),
  writer(
    "%limbs-copy!",
    [...PLACE, ...RUN],
    ["none"],
    `(memory.copy ${place(0)} ${place(2)} ${bytes("$4")})`,
  ),
  reader("%limbs-significant", RUN, ["int", T.LENGTH], `(call $limbs-significant ${place(0)} $2)`),
  reader(
    "%limbs-compare",
    [...PLACE, ...RUN],
    ["int", fixnums(-1, 1)],
    `(call $limbs-compare ${place(0)} ${place(2)} $4)`,
  ),
  ...(
    [
      ["add", ["int", BIT]],
      ["subtract", ["int", BIT]],
      ["multiply", ["none"]],
    ] as const
  ).map(([verb, result]) =>
    writer(
      `%limbs-${verb}!`,
      [...PLACE, ...RUN, ...RUN],
      result,
      `(call $limbs-${verb} ${place(0)} ${place(2)} $4 ${place(5)} $7)`,
    ),
  ),
  writer(
    "%limbs-divide!",
    [...PLACE, ...RUN, ...RUN],
    ["none"],
    `(call $limbs-divide ${place(0)} ${place(2)} $4 ${place(5)} $7)`,
  ),
  writer(
    "%limbs-shift-left!",
    [...PLACE, ...RUN, "int"],
    ["none"],
    `(call $limbs-scale ${place(0)} ${place(2)} $4
       (i64.shl (i64.const 1) (i64.extend_i32_u $5)) (i64.const 0))`,
  ),
  writer(
    "%limbs-shift-right!",
    [...PLACE, ...RUN, "int"],
    ["none"],
    `(call $limbs-shift-right ${place(0)} ${place(2)} $4 $5)`,
  ),
  writer(
    "%limbs-lehmer-step!",
    [...PLACE, ...RUN],
    ["bool"],
    `(call $limbs-lehmer-step ${place(0)} ${place(2)} $4)`,
  ),

  // These take bignums in place of places: their runs start at the first limb.
  writer(
    "%limbs-scale!",
    ["value", "int", "wide", "wide"],
    ["none"],
    `(call $limbs-scale ${address("$0")} ${address("$0")} $1 $2 $3)`,
  ),
  writer(
    "%limbs-divide-by-limb!",
    ["value", "value", "int", "wide"],
    ["wide", LIMB],
    `(call $limbs-divide-by-limb ${address("$0")} ${address("$1")} $2 $3)`,
  ),
  writer(
    "%limbs-divide-by-fixnum!",
    ["value", "value", "int", "wide"],
    ["int", T.LENGTH],
    `(i32.wrap_i64 (call $limbs-divide-by-limb ${address("$0")} ${address("$1")} $2 $3))`,
  ),
];

const BIT_COUNT = fixnums(0, 64);

const WIDE_INTEGERS = [
  pure("%wide-length", ["wide"], ["int", BIT_COUNT], "(call $wide-length $0)"),
  pure("%wide-trailing-zeros", ["wide"], ["int", BIT_COUNT], "(i32.wrap_i64 (i64.ctz $0))"),
  pure("%wide-shift-left", ["wide", "int"], ["wide"], "(i64.shl $0 (i64.extend_i32_u $1))"),
  pure("%wide-gcd", ["wide", "wide"], ["wide"], "(call $wide-gcd $0 $1)"),
  pure("%wide-sqrt", ["wide"], ["wide"], "(call $wide-sqrt $0)"),
  // Whether %wide* gives the true product. The limit is 2^63, less a margin for rounding.
  pure(
    "%wide-product?",
    ["wide", "wide"],
    ["bool"],
    "(f64.lt (f64.abs (f64.mul (f64.convert_i64_s $0) (f64.convert_i64_s $1))) (f64.const 9.2e18))",
  ),
];

export const BIGNUMS = [...WHOLE_BIGNUMS, ...LIMBS, ...RUNS, ...WIDE_INTEGERS];
