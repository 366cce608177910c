/** What the bit operations need of bignums. `wat/bitwise.wat` has the loop. */
import { primitive, type Row } from "./primitive.js";
import { fixnums } from "./types.js";

/** (name result limb-count a b) writes the magnitude, and tells whether the result is negative. */
const combiner = <Name extends string>(name: Name, whereBoth: boolean, whereOne: boolean): Row<Name> =>
  primitive({
    name,
    params: ["value", "int", "value", "value"],
    result: "bool",
    effect: "write",
    heap: "raw",
    code: `(call $bignum-combine $0 $1 $2 $3 (i64.const ${whereBoth ? -1 : 0}) (i64.const ${whereOne ? -1 : 0}))`,
  });

export const BITWISE = [
  combiner("%bignum-and!", true, false),
  combiner("%bignum-or!", true, true),
  combiner("%bignum-xor!", false, true),
  primitive({
    name: "%wide-popcount",
    params: ["wide"],
    result: "int",
    type: fixnums(0, 64),
    code: "(i32.wrap_i64 (i64.popcnt $0))",
  }),
];
