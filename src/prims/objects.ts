/** Pairs, records and the other objects of fixed size. */
import { Header, Offset } from "../abi/objects.js";
import { REMEMBERED_SLOT_BYTES } from "../abi/memory.js";
import { Tag, WORD } from "../abi/values.js";
import { EOF, UNSPECIFIED } from "../base/datum.js";
import { primitive, type Part, type Row } from "./primitive.js";
import { Kind, orFalse, T, typeOf, type Type } from "./types.js";

/** The address of word `$1`, a fixnum, counted from pointer `$0`. */
export const INDEXED = "(i32.add $0 (i32.shl $1 (i32.const 1)))";

/** Not `pure`, because two calls give two objects. */
const constructor = <Name extends string>(
  name: Name,
  kind: number,
  header: number,
  fields: number,
): Row<Name> =>
  primitive({
    name,
    params: Array.from({ length: fields }, () => "value"),
    type: typeOf(kind),
    effect: "read",
    builds: { tag: Tag.OBJECT, header },
  });

const getter = <Name extends string>(
  name: Name,
  offset: number,
  effect: "pure" | "read",
  type: Type = T.ANY,
): Row<Name> => primitive({ name, params: ["value"], type, effect, code: `(i32.load offset=${offset} $0)` });

const loader = <Name extends string>(name: Name, offset: number, loads: Part): Row<Name> => ({
  ...getter(name, offset, "read"),
  heap: { loads },
});

const field = <Name extends string, Maker extends string>(
  name: Name,
  from: Maker,
  operand: number,
  type: Type,
): Row<Name, Maker> => ({
  ...getter(name, Offset.FIELDS + operand * WORD, "pure", type),
  selects: { from, operand },
});

/** `value.store` is the write barrier: every store of a pointer into an existing object goes through it. */
export const setter = <Name extends string>(
  name: Name,
  stores: Part,
  operands: number,
  offset: number,
  address: string,
): Row<Name> =>
  primitive({
    name,
    params: Array.from({ length: operands }, () => "value"),
    result: "none",
    heap: { stores },
    remembers: operands - 1,
    bytes: REMEMBERED_SLOT_BYTES,
    code: `(value.store offset=${offset} ${address} $${operands - 1})`,
  });

export const OBJECTS = [
  primitive({ name: "%eof", params: [], type: typeOf(Kind.EOF), fold: () => EOF, code: "(i32.const $EOF)" }),
  primitive({
    name: "%unspecified",
    params: [],
    type: T.UNSPECIFIED,
    fold: () => UNSPECIFIED,
    code: "(i32.const $UNSPECIFIED)",
  }),

  primitive({
    name: "%cons",
    params: ["value", "value"],
    type: typeOf(Kind.PAIR),
    effect: "read",
    heap: { makes: "pair" },
    builds: { tag: Tag.PAIR },
  }),
  { ...loader("%car", Offset.CAR, "car"), selects: { from: "%cons", operand: 0 } },
  { ...loader("%cdr", Offset.CDR, "cdr"), selects: { from: "%cons", operand: 1 } },
  setter("%set-car!", "car", 2, Offset.CAR, "$0"),
  setter("%set-cdr!", "cdr", 2, Offset.CDR, "$0"),

  { ...constructor("%box", Kind.BOX, Header.BOX, 1), heap: { makes: "box" } },
  loader("%unbox", Offset.FIELDS, "box"),
  setter("%set-box!", "box", 2, Offset.FIELDS, "$0"),

  constructor("%make-symbol", Kind.SYMBOL, Header.SYMBOL, 1),
  field("%symbol-name", "%make-symbol", 0, T.STRING),

  constructor("%make-ratnum", Kind.RATNUM, Header.RATNUM, 2),
  field("%ratnum-numerator", "%make-ratnum", 0, T.INTEGER),
  field("%ratnum-denominator", "%make-ratnum", 1, T.INTEGER),
  constructor("%make-compnum", Kind.COMPNUM, Header.COMPNUM, 2),
  primitive({
    name: "%make-inexact-compnum",
    params: ["float", "float"],
    type: typeOf(Kind.COMPNUM),
    effect: "read",
    bytes: 12 * WORD,
    code: "(call $make-inexact-compnum $0 $1)",
  }),
  field("%compnum-real", "%make-compnum", 0, T.REAL),
  field("%compnum-imaginary", "%make-compnum", 1, T.REAL),

  primitive({
    name: "%make-weak-box",
    params: ["value"],
    type: typeOf(Kind.WEAK_BOX),
    effect: "read",
    remembers: 0,
    bytes: 4 * WORD,
    heap: { makes: "weak box" },
    code: "(call $make-weak-box $0)",
  }),
  loader("%weak-box-ref", Offset.FIELDS, "weak box"),

  primitive({
    name: "%make-record-type",
    params: ["value", "value", "value"],
    type: typeOf(Kind.RECORD_TYPE),
    effect: "read",
    remembers: 1,
    bytes: 4 * WORD,
    code: "(call $make-record-type $0 $1 $2)",
  }),
  getter("%record-type-name", Offset.FIELDS, "pure", typeOf(Kind.SYMBOL)),
  getter("%record-type-count", Offset.FIELD_COUNT, "pure", T.LENGTH),
  getter("%record-type-fields", Offset.FIELD_NAMES, "pure", typeOf(Kind.PAIR | Kind.NULL)),
  primitive({
    name: "%record",
    params: ["value"],
    variadic: true,
    type: typeOf(Kind.RECORD),
    effect: "read",
    heap: { makes: "record" },
    builds: { tag: Tag.OBJECT },
  }),
  primitive({
    name: "%make-record",
    params: ["value"],
    type: orFalse(typeOf(Kind.RECORD)),
    effect: "read",
    allocates: true,
    heap: { makes: "blank record" },
    code: "(call $make-record $0)",
  }),
  getter("%record-type-of", Offset.HEADER, "pure", typeOf(Kind.RECORD_TYPE)),
  // (%field-ref record index type): the type tells flow analysis whose field it is.
  primitive({
    name: "%field-ref",
    params: ["value", "value", "value"],
    effect: "read",
    heap: { loads: "field" },
    code: `(i32.load offset=$FIELDS_OFFSET ${INDEXED})`,
  }),
  setter("%field-set!", "field", 4, Offset.FIELDS, INDEXED),
  // The same without a type. Only a record whose type was made at run time may be written this way.
  primitive({
    name: "%record-ref",
    params: ["value", "value"],
    effect: "read",
    heap: { loads: "record" },
    code: `(i32.load offset=$FIELDS_OFFSET ${INDEXED})`,
  }),
  setter("%record-set!", "record", 3, Offset.FIELDS, INDEXED),

  primitive({
    name: "%closure-ref",
    params: ["value", "value"],
    code: `(i32.load offset=$CLOSURE_SLOTS_OFFSET ${INDEXED})`,
  }),

  // Globals are roots of every collection, so their stores need no barrier.
  primitive({
    name: "%global-ref",
    params: ["value"],
    effect: "read",
    heap: { loads: "global" },
    code: "(i32.load $0)",
  }),
  primitive({
    name: "%global-set!",
    params: ["value", "value"],
    result: "none",
    heap: { stores: "global" },
    code: "(i32.store $0 $1)",
  }),

  primitive({
    name: "%char->fixnum",
    params: ["char"],
    result: "int",
    type: typeOf(Kind.FIXNUM, 0, 0x10ffff),
    code: "$0",
    fold: (char) => (typeof char === "object" && char.kind === "char" ? BigInt(char.code) : undefined),
  }),
  primitive({
    name: "%fixnum->char",
    params: ["int"],
    result: "char",
    code: "$0",
    fold: (code) => (typeof code === "bigint" ? { kind: "char", code: Number(code) } : undefined),
  }),
] as const;
