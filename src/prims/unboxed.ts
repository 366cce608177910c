/** Moving numbers between their tagged and unboxed forms. The compiler adds these; `rts/` has no need to. */
import { FIXNUM_MAX, FIXNUM_MIN, WORD } from "../abi/values.js";
import { HAS_WIDE_MAGNITUDE } from "./bignum.js";
import { primitive, type Row } from "./primitive.js";
import { IS_BIGNUM } from "./tests.js";
import { T, WIDE_MAX } from "./types.js";

/** Speculation keeps an `i64` below this, so that the sum of two is still wide. */
export const GUESSED_WIDE_MAX = WIDE_MAX / 2;

const isWithin = (min: bigint, max: bigint): string =>
  `(i64.le_u (i64.sub $0 (i64.const ${min})) (i64.const ${max - min}))`;

const within = <Name extends string>(name: Name, min: bigint, max: bigint): Row<Name> =>
  primitive({
    name,
    params: ["wide"],
    result: "bool",
    code: isWithin(min, max),
  });

const BOX_BYTES = 4 * WORD;

export const UNBOXED = [
  primitive({
    name: "%wide?",
    params: ["value"],
    result: "bool",
    code: `(if (i32.and $0 (i32.const 1)) (and ${IS_BIGNUM} ${HAS_WIDE_MAGNITUDE}) (i32.const 1))`,
  }),
  within("%wide-fixnum?", BigInt(FIXNUM_MIN), BigInt(FIXNUM_MAX)),
  within("%wide-small?", -BigInt(GUESSED_WIDE_MAX), BigInt(GUESSED_WIDE_MAX)),
  primitive({ name: "%wide->fixnum", params: ["wide"], result: "int", code: "(i32.wrap_i64 $0)" }),
  primitive({ name: "%unbox-flonum", params: ["float"], result: "float", code: "$0" }),

  primitive({
    name: "%box-wide",
    params: ["wide"],
    type: T.INTEGER,
    effect: "read",
    bytes: BOX_BYTES,
    code: `(if ${isWithin(BigInt(FIXNUM_MIN), BigInt(FIXNUM_MAX))}
               (i32.shl (i32.wrap_i64 $0) (i32.const 1))
               (let $new (allocate ${BOX_BYTES} $OBJECT_TAG)
                 (let $magnitude (select (i64.sub (i64.const 0) $0) $0 (i64.lt_s $0 (i64.const 0)))
                   (i32.store offset=$HEADER_OFFSET $new
                     (select (i32.const $NEGATIVE_BIGNUM_HEADER) (i32.const $POSITIVE_BIGNUM_HEADER)
                             (i64.lt_s $0 (i64.const 0))))
                   (i32.store offset=$LENGTH_OFFSET $new
                     (select (i32.const 2) (i32.const 4) (i64.le_u $magnitude (i64.const 0xffffffff))))
                   (i64.store offset=$DATA_OFFSET $new $magnitude)
                   $new)))`,
  }),
  primitive({
    name: "%box-flonum",
    params: ["float"],
    type: T.FLONUM,
    effect: "read",
    bytes: BOX_BYTES,
    code: `(let $new (allocate ${BOX_BYTES} $OBJECT_TAG)
             (i32.store offset=$HEADER_OFFSET $new (i32.const $FLONUM_HEADER))
             (f64.store offset=$DATA_OFFSET $new $0)
             $new)`,
  }),
  // The same two as calls, for cold code, and for code that may run with the nursery full.
  primitive({
    name: "%box-wide-anywhere",
    params: ["wide"],
    type: T.INTEGER,
    effect: "read",
    bytes: BOX_BYTES,
    code: "(call $box-wide $0)",
  }),
  primitive({
    name: "%box-flonum-anywhere",
    params: ["float"],
    type: T.FLONUM,
    effect: "read",
    bytes: BOX_BYTES,
    code: "(call $box-flonum $0)",
  }),
];
