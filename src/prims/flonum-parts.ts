/** Flonums taken apart and put together, for conversions and the transcendental functions. */
import { primitive } from "./primitive.js";
import { fixnums, integers } from "./types.js";

export const FLONUM_PARTS = [
  // The magnitude of a finite flonum is significand * 2^exponent.
  primitive({
    name: "%flonum-significand",
    params: ["float"],
    result: "wide",
    type: integers(0, Number.MAX_SAFE_INTEGER),
    code: "(call $flonum-significand $0)",
  }),
  primitive({
    name: "%flonum-exponent",
    params: ["float"],
    result: "int",
    type: fixnums(-1074, 972),
    code: "(call $flonum-exponent $0)",
  }),
  primitive({
    name: "%flonum-compose",
    params: ["wide", "int"],
    result: "float",
    code: "(call $flonum-compose $0 $1)",
  }),
  primitive({ name: "%flonum->wide", params: ["float"], result: "wide", code: "(i64.trunc_sat_f64_s $0)" }),
  // 2^n, for n from -1022 to 1023.
  primitive({
    name: "%flonum-power-of-two",
    params: ["int"],
    result: "float",
    code: "(f64.reinterpret_i64 (i64.shl (i64.extend_i32_u (i32.add $0 (i32.const 1023))) (i64.const 52)))",
  }),
  // The n for which a positive normal flonum lies between 3/4 and 3/2 of 2^n.
  primitive({
    name: "%flonum-nearest-exponent",
    params: ["float"],
    result: "int",
    code: `(i32.sub (i32.shr_u (i32.add (i32.wrap_i64 (i64.shr_u (i64.reinterpret_f64 $0) (i64.const 51)))
                                        (i32.const 1))
                               (i32.const 1))
                    (i32.const 1023))`,
  }),
  // Keeps the leading 26 bits, so that the product of two such flonums is exact.
  primitive({
    name: "%flonum-high-half",
    params: ["float"],
    result: "float",
    code: `(f64.reinterpret_i64 (i64.and (i64.reinterpret_f64 $0) (i64.const ${-(2 ** 27)})))`,
  }),
];
