/** Pairs, records and the other objects of fixed size. */
import { Header, Offset } from "../abi/objects.js";
import { REMEMBERED_SLOT_BYTES } from "../abi/memory.js";
import { Tag, WORD } from "../abi/values.js";
import { EOF, UNSPECIFIED } from "../base/datum.js";
import { primitive, type Effect, type Primitive } from "./primitive.js";
import { Kind, orFalse, T, typeOf, type Type } from "./types.js";

/** The address of word `$1`, a fixnum, counted from pointer `$0`. */
export const INDEXED = "(i32.add $0 (i32.shl $1 (i32.const 1)))";

/** Not `pure`, because two calls give two objects. */
const constructor = (name: string, kind: number, header: number, fields: number): Primitive =>
  primitive({
    name,
    params: Array.from({ length: fields }, () => "value"),
    type: typeOf(kind),
    effect: "read",
    builds: { tag: Tag.OBJECT, header },
  });

const getter = (name: string, offset: number, effect: Effect, type: Type = T.ANY): Primitive =>
  primitive({ name, params: ["value"], type, effect, code: `(i32.load offset=${offset} $0)` });

const field = (name: string, from: string, operand: number, type: Type): Primitive => ({
  ...getter(name, Offset.FIELDS + operand * WORD, "pure", type),
  selects: { from, operand },
});

/** `value.store` is the write barrier: every store of a pointer into an existing object goes through it. */
export const setter = (name: string, operands: number, offset: number, address: string): Primitive =>
  primitive({
    name,
    params: Array.from({ length: operands }, () => "value"),
    result: "none",
    stores: operands - 1,
    bytes: REMEMBERED_SLOT_BYTES,
    code: `(value.store offset=${offset} ${address} $${operands - 1})`,
  });

export const OBJECTS: readonly Primitive[] = [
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
    builds: { tag: Tag.PAIR },
  }),
  { ...getter("%car", Offset.CAR, "read"), selects: { from: "%cons", operand: 0 } },
  { ...getter("%cdr", Offset.CDR, "read"), selects: { from: "%cons", operand: 1 } },
  setter("%set-car!", 2, Offset.CAR, "$0"),
  setter("%set-cdr!", 2, Offset.CDR, "$0"),

  constructor("%box", Kind.BOX, Header.BOX, 1),
  getter("%unbox", Offset.FIELDS, "read"),
  setter("%set-box!", 2, Offset.FIELDS, "$0"),

  constructor("%make-symbol", Kind.SYMBOL, Header.SYMBOL, 1),
  field("%symbol-name", "%make-symbol", 0, T.STRING),

  constructor("%make-ratnum", Kind.RATNUM, Header.RATNUM, 2),
  field("%ratnum-numerator", "%make-ratnum", 0, T.INTEGER),
  field("%ratnum-denominator", "%make-ratnum", 1, T.INTEGER),
  constructor("%make-compnum", Kind.COMPNUM, Header.COMPNUM, 2),
  field("%compnum-real", "%make-compnum", 0, T.REAL),
  field("%compnum-imaginary", "%make-compnum", 1, T.REAL),

  primitive({
    name: "%make-weak-box",
    params: ["value"],
    type: typeOf(Kind.WEAK_BOX),
    effect: "read",
    stores: 0,
    bytes: 4 * WORD,
    code: "(call $make-weak-box $0)",
  }),
  getter("%weak-box-ref", Offset.FIELDS, "read"),
  primitive({
    name: "%make-ephemeron",
    params: ["value", "value"],
    type: typeOf(Kind.WEAK_BOX),
    effect: "read",
    stores: 0,
    bytes: 4 * WORD,
    code: "(call $make-ephemeron $0 $1)",
  }),
  // Any collection may break an ephemeron, so these count as writes: none is moved, merged or dropped.
  getter("%ephemeron-key", Offset.FIELDS, "write"),
  getter("%ephemeron-datum", Offset.WEAK_DATUM, "write"),
  primitive({
    name: "%ephemeron-broken?",
    params: ["value"],
    result: "bool",
    effect: "write",
    code: "(call $ephemeron-is-broken $0)",
  }),
  primitive({ name: "%keep-alive", params: ["value"], result: "none", effect: "write", code: "(drop $0)" }),

  primitive({
    name: "%make-record-type",
    params: ["value", "value", "value"],
    type: typeOf(Kind.RECORD_TYPE),
    effect: "read",
    stores: 1,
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
    builds: { tag: Tag.OBJECT },
  }),
  primitive({
    name: "%make-record",
    params: ["value"],
    type: orFalse(typeOf(Kind.RECORD)),
    effect: "read",
    allocates: true,
    code: "(call $make-record $0)",
  }),
  getter("%record-type-of", Offset.HEADER, "pure", typeOf(Kind.RECORD_TYPE)),
  // (%field-ref record index type): the type tells flow analysis whose field it is.
  primitive({
    name: "%field-ref",
    params: ["value", "value", "value"],
    effect: "read",
    code: `(i32.load offset=$FIELDS_OFFSET ${INDEXED})`,
  }),
  setter("%field-set!", 4, Offset.FIELDS, INDEXED),
  // The same without a type. Only a record whose type was made at run time may be written this way.
  primitive({
    name: "%record-ref",
    params: ["value", "value"],
    effect: "read",
    code: `(i32.load offset=$FIELDS_OFFSET ${INDEXED})`,
  }),
  setter("%record-set!", 3, Offset.FIELDS, INDEXED),

  primitive({
    name: "%closure-ref",
    params: ["value", "value"],
    code: `(i32.load offset=$CLOSURE_SLOTS_OFFSET ${INDEXED})`,
  }),

  // Globals are roots of every collection, so their stores need no barrier.
  primitive({ name: "%global-ref", params: ["value"], effect: "read", code: "(i32.load $0)" }),
  primitive({ name: "%global-set!", params: ["value", "value"], result: "none", code: "(i32.store $0 $1)" }),

  primitive({
    name: "%char->fixnum",
    params: ["value"],
    type: typeOf(Kind.FIXNUM, 0, 0x10ffff),
    // The top bit of the tag is 0, which leaves a fixnum.
    code: "(i32.shr_u $0 (i32.sub (i32.const $CHAR_SHIFT) (i32.const 1)))",
    fold: (char) => (typeof char === "object" && char.kind === "char" ? BigInt(char.code) : undefined),
  }),
  primitive({
    name: "%fixnum->char",
    params: ["value"],
    type: T.CHAR,
    code: "(i32.or (i32.shl $0 (i32.sub (i32.const $CHAR_SHIFT) (i32.const 1))) (i32.const $CHAR_TAG))",
    fold: (code) => (typeof code === "bigint" ? { kind: "char", code: Number(code) } : undefined),
  }),
];
