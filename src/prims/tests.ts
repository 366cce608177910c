/** Identity and the type tests. */
import { Header } from "../abi/objects.js";
import { identical } from "./literal.js";
import { primitive, type Row } from "./primitive.js";
import { Kind, NUMBER_KINDS } from "./types.js";

export const hasTag = (tag: string, value = "$0"): string =>
  `(i32.eqz (i32.and (i32.sub ${value} (i32.const $${tag}_TAG)) (i32.const $TAG_MASK)))`;
const FIRST_WORD = "(i32.load offset=$HEADER_OFFSET $0)";

/** The first word may be read only once the tag says that there is one. */
const isObjectAnd = (test: string): string => `(and ${hasTag("OBJECT")} ${test})`;
const hasHeader = (name: string): string => isObjectAnd(`(i32.eq ${FIRST_WORD} (i32.const $${name}_HEADER))`);

/** Relies on the order of `Header`. The tag bits tell a header from a record's pointer to its type. */
const hasHeaderUpTo = (name: string): string =>
  isObjectAnd(`(i32.and (i32.le_u ${FIRST_WORD} (i32.const $${name}_HEADER))
                        (i32.eq (i32.and ${FIRST_WORD} (i32.const $TAG_MASK)) (i32.const $IMMEDIATE_TAG)))`);

export const IS_BIGNUM = hasHeaderUpTo("NEGATIVE_BIGNUM");

const test = <Name extends string>(name: Name, tests: number, code: string): Row<Name> =>
  primitive({ name, params: ["value"], result: "bool", tests, code });

export const TESTS = [
  primitive({
    name: "%eq?",
    params: ["value", "value"],
    result: "bool",
    fold: identical,
    code: "(i32.eq $0 $1)",
  }),
  test("%fixnum?", Kind.FIXNUM, "(i32.eqz (i32.and $0 (i32.const 1)))"),
  test("%pair?", Kind.PAIR, hasTag("PAIR")),
  test("%procedure?", Kind.PROCEDURE, hasTag("CLOSURE")),
  test("%char?", Kind.CHAR, "(i32.eq (i32.and $0 (i32.const 255)) (i32.const $CHAR_TAG))"),
  test("%bignum?", Kind.BIGNUM, IS_BIGNUM),
  test("%boxed-number?", NUMBER_KINDS & ~Kind.FIXNUM, hasHeaderUpTo("COMPNUM")),
  test("%flonum?", Kind.FLONUM, hasHeader("FLONUM")),
  test("%ratnum?", Kind.RATNUM, hasHeader("RATNUM")),
  test("%compnum?", Kind.COMPNUM, hasHeader("COMPNUM")),
  test("%vector?", Kind.VECTOR, hasHeader("VECTOR")),
  test("%string?", Kind.STRING, hasHeader("STRING")),
  test("%bytevector?", Kind.BYTEVECTOR, hasHeader("BYTEVECTOR")),
  test("%symbol?", Kind.SYMBOL, hasHeader("SYMBOL")),
  test("%values?", Kind.VALUES, hasHeader("VALUES")),
  test("%weak-box?", Kind.WEAK_BOX, hasHeader("WEAK_BOX")),
  // The headers of the two kinds differ in one bit.
  test(
    "%record-type?",
    Kind.RECORD_TYPE,
    isObjectAnd(`(i32.eq (i32.or ${FIRST_WORD} (i32.const ${Header.RECORD_TYPE ^ Header.EXTENSIBLE_TYPE}))
                         (i32.const $EXTENSIBLE_TYPE_HEADER))`),
  ),
  test(
    "%record?",
    Kind.RECORD,
    isObjectAnd(`(i32.eq (i32.and ${FIRST_WORD} (i32.const $TAG_MASK)) (i32.const $OBJECT_TAG))`),
  ),
  // Lowering turns it into `%record-within?` if the program may extend the type.
  primitive({
    name: "%record-of?",
    params: ["value", "value"],
    result: "bool",
    code: isObjectAnd(`(i32.eq ${FIRST_WORD} $1)`),
  }),
  primitive({
    name: "%fixnums?",
    params: ["value", "value"],
    result: "bool",
    code: "(i32.eqz (i32.and (i32.or $0 $1) (i32.const 1)))",
  }),
];
