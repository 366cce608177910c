/** Arithmetic on flonums. JavaScript's is the same IEEE arithmetic, so it serves to fold them. */
import { RELATIONS } from "./integers.js";
import type { Literal } from "./literal.js";
import { primitive, type Row, type Relation } from "./primitive.js";
import { T } from "./types.js";

const onFlonums =
  (fold: (a: number, b: number) => Literal) =>
  (a: Literal, b: Literal = 0): Literal | undefined => {
    const result = typeof a === "number" && typeof b === "number" ? fold(a, b) : undefined;
    // JavaScript does not keep the sign or payload of a NaN.
    return Number.isNaN(result) ? undefined : result;
  };

const unary = <Name extends string>(
  name: Name,
  instruction: string,
  fold?: (a: number) => number,
): Row<Name> =>
  primitive({
    name,
    params: ["float"],
    result: "float",
    code: `(f64.${instruction} $0)`,
    fold: fold && onFlonums(fold),
  });

const binary = <Name extends string>(
  name: Name,
  instruction: string,
  fold?: (a: number, b: number) => number,
): Row<Name> =>
  primitive({
    name,
    params: ["float", "float"],
    result: "float",
    code: `(f64.${instruction} $0 $1)`,
    fold: fold && onFlonums(fold),
  });

const comparison = (relation: Relation, instruction: string): Row<`%fl${Relation}`> =>
  primitive({
    name: `%fl${relation}`,
    params: ["float", "float"],
    result: "bool",
    code: `(f64.${instruction} $0 $1)`,
    fold: onFlonums(RELATIONS[relation]),
  });

export const FLONUMS = [
  binary("%fl+", "add", (a, b) => a + b),
  binary("%fl-", "sub", (a, b) => a - b),
  binary("%fl*", "mul", (a, b) => a * b),
  binary("%fl/", "div", (a, b) => a / b),
  binary("%flcopysign", "copysign"),
  unary("%flneg", "neg", (a) => -a),
  unary("%flabs", "abs", Math.abs),
  unary("%flsqrt", "sqrt", Math.sqrt),
  unary("%flfloor", "floor", Math.floor),
  unary("%flceiling", "ceil", Math.ceil),
  unary("%fltruncate", "trunc", Math.trunc),
  unary("%flround", "nearest"),
  comparison("=", "eq"),
  comparison("<", "lt"),
  comparison("<=", "le"),
  comparison(">", "gt"),
  comparison(">=", "ge"),
  primitive({
    name: "%flonum-identical?",
    params: ["float", "float"],
    result: "bool",
    // All NaNs count as one, since engines differ in which they make.
    code: `(i32.or (i64.eq (i64.reinterpret_f64 $0) (i64.reinterpret_f64 $1))
                   (i32.and (f64.ne $0 $0) (f64.ne $1 $1)))`,
  }),
  primitive({
    name: "%fixnum->flonum",
    params: ["int"],
    result: "float",
    code: "(f64.convert_i32_s $0)",
    fold: (n) => (typeof n === "bigint" ? Number(n) : undefined),
  }),
  primitive({
    name: "%flonum->fixnum",
    params: ["float"],
    type: T.FIXNUM,
    code: "(i32.shl (i32.trunc_sat_f64_s $0) (i32.const 1))",
  }),
];
