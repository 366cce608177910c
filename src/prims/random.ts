/** The generator of `wat/random.wat`. The first operand of each is its state. */
import { primitive } from "./primitive.js";
import { integers, T } from "./types.js";

export const RANDOM = [
  // From 1 to 60 bits.
  primitive({
    name: "%random-bits!",
    params: ["value", "int"],
    result: "wide",
    type: integers(0, 2 ** 60),
    effect: "write",
    heap: "raw",
    code: "(i64.shr_u (call $random-word $0) (i64.extend_i32_u (i32.sub (i32.const 64) $1)))",
  }),
  primitive({
    name: "%random-below!",
    params: ["value", "int"],
    result: "int",
    type: T.LENGTH,
    effect: "write",
    heap: "raw",
    code: "(call $random-below $0 $1)",
  }),
  // An odd multiple of 2^-53, and so neither 0 nor 1.
  primitive({
    name: "%random-real!",
    params: ["value"],
    result: "float",
    effect: "write",
    heap: "raw",
    code: `(f64.mul (f64.convert_i64_s (i64.or (i64.shr_u (call $random-word $0) (i64.const 11)) (i64.const 1)))
                    (f64.const ${2 ** -53}))`,
  }),
  primitive({
    name: "%random-stir!",
    params: ["value", "wide"],
    result: "none",
    heap: "raw",
    code: "(call $random-stir $0 $1)",
  }),
];
