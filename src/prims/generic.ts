/**
 * Arithmetic on any numbers: (%add who a b). These check their operands. Each is expanded, once types
 * are known, into the inline cases that may apply and a call of its hook for the rest.
 */
import { foldModulo, foldQuotient, foldRemainder, RELATIONS, type IntegerFolder } from "./integers.js";
import type { Literal } from "./literal.js";
import { primitive, type Generic, type Row, type Relation } from "./primitive.js";
import * as ranges from "./ranges.js";
import {
  INTEGER_KINDS,
  integers,
  isOnly,
  isWide,
  join,
  Kind,
  mayBe,
  NUMBER_KINDS,
  T,
  typeOf,
  type Type,
} from "./types.js";

const PARAMS = ["value", "value", "value"] as const;

/** Folding stops here, so that a chain of squarings cannot run away at compile time. */
const MAX_FOLDED = 2n ** 256n;

const REAL_KINDS = NUMBER_KINDS & ~Kind.COMPNUM;
const EXACT_KINDS = INTEGER_KINDS | Kind.RATNUM;

/** The result of an operation that is `rule` on two exact integers, and may be a ratio if there is none. */
function resultType(a: Type, b: Type, rule: ranges.RangeRule | undefined, domain: number): Type {
  const either = (one: number, other: number): boolean =>
    (mayBe(a, one & domain) && mayBe(b, other & domain)) ||
    (mayBe(b, one & domain) && mayBe(a, other & domain));
  if (either(Kind.COMPNUM, NUMBER_KINDS)) {
    const inexact = !mayBe(a, ~Kind.FLONUM) || !mayBe(b, ~Kind.FLONUM);
    return typeOf(inexact ? Kind.FLONUM | Kind.COMPNUM : NUMBER_KINDS);
  }
  let type = either(Kind.FLONUM, REAL_KINDS) ? T.FLONUM : T.NOTHING;
  if (either(Kind.RATNUM, EXACT_KINDS)) type = join(type, typeOf(EXACT_KINDS));
  if (either(INTEGER_KINDS, INTEGER_KINDS))
    type = join(type, rule ? integers(...rule(a, b)) : typeOf(EXACT_KINDS));
  return type;
}

interface Operator<Inline extends string> {
  readonly generic: Generic<Inline>;
  readonly exact: IntegerFolder;
  readonly inexact?: (a: number, b: number) => number;
  readonly rule?: ranges.RangeRule;
  /** The kinds of operand that it takes, if not those that the fields above imply. */
  readonly domain?: number;
}

function operator<Name extends string, Inline extends string>(
  name: Name,
  row: Operator<Inline>,
): Row<Name, Inline> {
  const {
    generic,
    exact,
    inexact,
    rule,
    domain = inexact ? NUMBER_KINDS : INTEGER_KINDS | Kind.FLONUM,
  } = row;
  const fold = (_: Literal, a: Literal, b: Literal): Literal | undefined => {
    if (typeof a === "bigint" && typeof b === "bigint") {
      const result = exact(a, b);
      return result !== undefined && result < MAX_FOLDED && result > -MAX_FOLDED ? result : undefined;
    }
    const result = typeof a === "number" && typeof b === "number" ? inexact?.(a, b) : undefined;
    return Number.isNaN(result) ? undefined : result;
  };
  const infer = (_: Type, a: Type, b: Type): Type => resultType(a, b, rule, domain);
  return primitive({
    name,
    params: PARAMS,
    type: typeOf(domain),
    effect: "write",
    heap: "raw",
    generic,
    fold,
    infer,
  });
}

const isComparable = (value: Literal): value is bigint | number =>
  typeof value === "bigint" || typeof value === "number";

const comparison = (relation: Relation): Row<`%num${Relation}`, `%${"fx" | "wide" | "fl"}${Relation}`> =>
  primitive({
    name: `%num${relation}`,
    params: PARAMS,
    type: T.BOOLEAN,
    effect: "write",
    heap: "raw",
    compares: relation,
    generic: {
      hook: `generic${relation}`,
      fixnum: `%fx${relation}`,
      wide: `%wide${relation}`,
      flonum: `%fl${relation}`,
    },
    // JavaScript compares a bigint with a number exactly.
    fold: (_, a, b) => (isComparable(a) && isComparable(b) ? RELATIONS[relation](a, b) : undefined),
  });

const ring = (word: string, sign: "+" | "-" | "*"): Generic<`%${"fx" | "wide" | "fl"}${typeof sign}`> => ({
  hook: `generic-${word}`,
  fixnum: `%fx${sign}`,
  wide: `%wide${sign}`,
  flonum: `%fl${sign}`,
});

const division = (
  word: "quotient" | "remainder" | "modulo",
): Generic<`%${"fx" | "wide-"}${typeof word}`> => ({
  hook: `generic-${word}`,
  fixnum: `%fx${word}`,
  wide: `%wide-${word}`,
  divides: true,
  narrows: true,
});

const bitwise = (
  word: "and" | "or" | "xor",
  exact: IntegerFolder,
  rule: ranges.RangeRule,
): Row<`%bit-${typeof word}`, `%${"fx" | "wide-"}${typeof word}`> =>
  operator(`%bit-${word}`, {
    generic: {
      hook: `generic-bit-${word}`,
      fixnum: `%fx${word}`,
      wide: `%wide-${word}`,
      narrows: word === "and",
    },
    exact,
    rule,
    domain: INTEGER_KINDS,
  });

export const GENERIC = [
  operator("%add", {
    generic: ring("add", "+"),
    exact: (a, b) => a + b,
    inexact: (a, b) => a + b,
    rule: ranges.sum,
  }),
  operator("%sub", {
    generic: ring("sub", "-"),
    exact: (a, b) => a - b,
    inexact: (a, b) => a - b,
    rule: ranges.difference,
  }),
  operator("%mul", {
    generic: ring("mul", "*"),
    exact: (a, b) => a * b,
    inexact: (a, b) => a * b,
    rule: ranges.product,
  }),
  operator("%div", {
    generic: { hook: "generic-div", flonum: "%fl/", divides: true },
    exact: (a, b) => (foldRemainder(a, b) === 0n ? a / b : undefined),
    inexact: (a, b) => a / b,
  }),
  operator("%quotient", { generic: division("quotient"), exact: foldQuotient, rule: ranges.quotient }),
  operator("%remainder", { generic: division("remainder"), exact: foldRemainder, rule: ranges.remainder }),
  operator("%modulo", { generic: division("modulo"), exact: foldModulo, rule: ranges.modulo }),
  bitwise("and", (a, b) => a & b, ranges.bitwiseAnd),
  bitwise("or", (a, b) => a | b, ranges.bitwiseOr),
  bitwise("xor", (a, b) => a ^ b, ranges.bitwiseOr),
  operator("%shift", {
    generic: { hook: "generic-shift", wide: "%wide-shift" },
    exact: (a, b) => (b > 256n ? undefined : a << (b < -(2n ** 20n) ? -(2n ** 20n) : b)),
    rule: ranges.shift,
    domain: INTEGER_KINDS,
  }),
  ...(Object.keys(RELATIONS) as Relation[]).map(comparison),
];

export type NumberClass = "fixnum" | "wide" | "flonum";

/** The class of number in which operands of these types can always be worked on, with no call of the hook. */
export function inlineClass(
  { generic, infer }: Row<string, string>,
  a: Type,
  b: Type,
): NumberClass | undefined {
  if (isWide(a) && isWide(b)) {
    const result = infer?.(T.ANY, a, b) ?? T.FIXNUM;
    if (generic?.fixnum && [a, b, result].every((type) => isOnly(type, Kind.FIXNUM))) return "fixnum";
    return generic?.wide && isWide(result) ? "wide" : undefined;
  }
  const isSmall = (type: Type): boolean => isOnly(type, Kind.FLONUM) || isOnly(type, Kind.FIXNUM);
  return generic?.flonum && isSmall(a) && isSmall(b) ? "flonum" : undefined;
}
