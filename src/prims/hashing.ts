/** The mixing step of hash functions. */
import { primitive } from "./primitive.js";
import { fixnums } from "./types.js";

/** 2^64 divided by the golden ratio. */
const MULTIPLIER = `(i64.const ${BigInt.asIntN(64, 0x9e3779b97f4a7c15n)})`;

export const HASHING = [
  // 29 bits, each of which depends on all of the operand's.
  primitive({
    name: "%scramble",
    params: ["wide"],
    result: "int",
    type: fixnums(0, 2 ** 29 - 1),
    code: `(let $z (i64.mul $0 ${MULTIPLIER})
             (i32.wrap_i64 (i64.shr_u (i64.mul (i64.xor $z (i64.shr_u $z (i64.const 32))) ${MULTIPLIER})
                                      (i64.const 35))))`,
  }),
];
