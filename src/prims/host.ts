/** The ways to the host: the message of `src/abi/messages.ts`, and the slots of typed imports and exports. */
import { Aspect, Field, Message, MESSAGE_POINTER, Token } from "../abi/messages.js";
import { Offset } from "../abi/objects.js";
import { SLOT_BYTES, SLOTS } from "../abi/typed.js";
import { INDEXED } from "./objects.js";
import { primitive, type Row, type Representation } from "./primitive.js";
import { HEADER_NUMBER } from "./runtime.js";
import { fixnums, integers, Kind, orFalse, T, typeOf, type Type } from "./types.js";

const constant = <Name extends string>(name: Name, value: number): Row<Name> =>
  primitive({
    name,
    params: [],
    result: "int",
    type: fixnums(value, value),
    fold: () => BigInt(value),
    code: `(i32.const ${value})`,
  });

/** `Token.SAME_ARRAY` is `(%token/same-array)`. */
const constants = <Prefix extends string>(
  prefix: Prefix,
  table: Record<string, number>,
): Row<`%${Prefix}/${string}`>[] =>
  Object.entries(table).map(([key, value]) =>
    constant(`%${prefix}/${key.toLowerCase().replaceAll("_", "-")}`, value),
  );

type Params = readonly Representation[];

const reader = <Name extends string>(
  name: Name,
  params: Params,
  result: Representation,
  code: string,
  type?: Type,
): Row<Name> => primitive({ name, params, result, type, effect: "read", code });
const writer = <Name extends string>(name: Name, params: Params, code: string): Row<Name> =>
  primitive({ name, params, result: "none", heap: "raw", code });

/** The bytevector that holds a message, and the index of a word. */
const PLACE = ["value", "value"] as const;
const WORD = `(i32.load offset=$DATA_OFFSET ${INDEXED})`;
const setWord = (word: string): string => `(i32.store offset=$DATA_OFFSET ${INDEXED} ${word})`;
const data = (pointer: string): string => `(i32.add ${pointer} (i32.const $DATA_OFFSET))`;
const copy = (to: string, from: string): string =>
  `(memory.copy ${data(to)} ${data(from)} (i32.shl $3 (i32.const 2)))`;

/** Takes a count of words, which must make a large object. Gives #f when the heap has no room. */
const pinned = <Name extends string>(
  name: Name,
  kind: number,
  header: string,
  length: string,
): Row<Name> => ({
  ...reader(
    name,
    ["int"],
    "value",
    `(call $make-pinned (i32.const $${header}_HEADER) ${length} (i32.shl $0 (i32.const 2)))`,
    orFalse(typeOf(kind)),
  ),
  allocates: true,
});

const MESSAGES = [
  pinned("%make-message", Kind.BYTEVECTOR, "BYTEVECTOR", "(i32.shl $0 (i32.const 2))"),
  // Its elements are 0.
  pinned("%make-pinned-vector", Kind.VECTOR, "VECTOR", "$0"),
  { ...writer("%collect-soon", [], "(call $request-collection)"), allocates: true },

  writer("%forget-call-site!", [], "(global.set $latest-call-site (i32.const 0))"),
  ...constants("field", Field),
  ...constants("message", Message),
  ...constants("token", Token),
  ...constants("aspect", Aspect),
  constant("%data-offset", Offset.DATA),

  // The counts of arguments that a procedure takes, as the bits of a fixnum.
  reader(
    "%closure-counts",
    ["value"],
    "value",
    `(i32.load (call $element (global.get $count-table) ${HEADER_NUMBER}))`,
    T.FIXNUM,
  ),
  // Compares a range of two bytevectors.
  reader("%same-bytes?", ["value", "value", "int", "int"], "bool", "(call $same-bytes $0 $1 $2 $3)"),

  writer("%message-publish!", ["value"], `(i32.store (i32.const ${MESSAGE_POINTER}) ${data("$0")})`),
  reader("%message-token?", PLACE, "bool", `(i32.and ${WORD} (i32.const 1))`),
  // A number or a token.
  reader("%message-ref", PLACE, "value", `(i32.and ${WORD} (i32.const -2))`, T.FIXNUM),
  reader("%message-float-ref", PLACE, "float", `(f64.load offset=$DATA_OFFSET ${INDEXED})`),
  writer("%message-set!", [...PLACE, "value"], setWord("$2")),
  writer("%message-set-token!", [...PLACE, "value"], setWord("(i32.or $2 (i32.const 1))")),
  writer("%message-set-float!", [...PLACE, "float"], `(f64.store offset=$DATA_OFFSET ${INDEXED} $2)`),
  // The address of an element of a vector.
  writer(
    "%message-set-address!",
    [...PLACE, "value", "int"],
    setWord(data("(i32.add $2 (i32.shl $3 (i32.const 2)))")),
  ),
  // These copy the first words of a string, a bytevector or a bignum.
  writer("%message-copy-in!", [...PLACE, "value", "int"], copy(INDEXED, "$2")),
  writer("%message-copy-out!", [...PLACE, "value", "int"], copy("$2", INDEXED)),
];

const slot = (offset = 0): string => `offset=${SLOTS + offset} (i32.mul $0 (i32.const ${SLOT_BYTES}))`;
const S32 = integers(-(2 ** 31), 2 ** 31 - 1);

const TYPED = [
  reader("%slot-s32-ref", ["int"], "wide", `(i64.load32_s ${slot()})`, S32),
  reader("%slot-low-ref", ["int"], "wide", `(i64.load32_u ${slot()})`, integers(0, 2 ** 32 - 1)),
  reader("%slot-high-ref", ["int"], "wide", `(i64.load32_s ${slot(4)})`, S32),
  reader("%slot-float-ref", ["int"], "float", `(f64.load ${slot()})`),
  writer("%slot-set!", ["int", "wide"], `(i64.store ${slot()} $1)`),
  writer("%slot-set-high!", ["int", "wide"], `(i64.store32 ${slot(4)} $1)`),
  writer("%slot-set-float!", ["int", "float"], `(f64.store ${slot()} $1)`),
  writer("%call-import", ["int"], "(call $call-import $0)"),
];

export const HOST = [...MESSAGES, ...TYPED];
