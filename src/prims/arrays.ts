/** The objects that have a length: vectors, multiple values, strings and bytevectors. */
import { REMEMBERED_RANGE_BYTES } from "../abi/memory.js";
import { Header, Offset } from "../abi/objects.js";
import { Tag } from "../abi/values.js";
import type { Literal } from "./literal.js";
import { INDEXED, setter } from "./objects.js";
import { primitive, type Part, type Row } from "./primitive.js";
import { fixnums, Kind, orFalse, T, typeOf } from "./types.js";

const BYTE_INDEXED = "(i32.add $0 $1)";

function lengthOfLiteral(value: Literal): bigint | undefined {
  if (typeof value !== "object") return undefined;
  if (value.kind === "vector") return BigInt(value.items.length);
  return value.kind === "bytevector" ? BigInt(value.bytes.length) : undefined;
}

/** A string can be shrunk while it is being built, so its length is a `read`. */
const length = <Name extends string>(name: Name, effect: "pure" | "read"): Row<Name> =>
  primitive({
    name,
    params: ["value"],
    type: T.LENGTH,
    effect,
    fold: lengthOfLiteral,
    code: "(i32.load offset=$LENGTH_OFFSET $0)",
  });

const ofOperands = <Name extends string>(
  name: Name,
  makes: "vector" | "values",
  kind: number,
  header: number,
): Row<Name> =>
  primitive({
    name,
    params: [],
    variadic: true,
    type: typeOf(kind),
    effect: "read",
    heap: { makes },
    builds: { tag: Tag.OBJECT, header, length: true },
  });

/** Gives #f when the heap has no room. */
const maker = <Name extends string>(
  name: Name,
  kind: number,
  params: Row<string>["params"],
  code: string,
): Row<Name> =>
  primitive({ name, params, type: orFalse(typeOf(kind)), effect: "read", allocates: true, code });

const element = <Name extends string>(name: Name, loads: Part): Row<Name> =>
  primitive({
    name,
    params: ["value", "value"],
    effect: "read",
    heap: { loads },
    code: `(i32.load offset=$DATA_OFFSET ${INDEXED})`,
  });

/** For strings and bytevectors, which hold no values. */
const command = <Name extends string>(name: Name, params: Row<string>["params"], code: string): Row<Name> =>
  primitive({ name, params, result: "none", heap: "raw", code });

const COPY_PARAMS = ["value", "int", "value", "int", "int"] as const;

export const ARRAYS = [
  ofOperands("%vector", "vector", Kind.VECTOR, Header.VECTOR),
  {
    ...maker(
      "%make-vector",
      Kind.VECTOR,
      ["int", "value"],
      "(call $make-filled (i32.const $VECTOR_HEADER) $0 $1)",
    ),
    heap: { makes: "filled vector" },
    remembers: 1,
  },
  { ...length("%vector-length", "pure"), heap: { measures: "vector" } },
  element("%vector-ref", "vector"),
  setter("%vector-set!", "vector", 3, Offset.DATA, INDEXED),
  {
    ...command("%vector-fill!", ["value", "int", "int", "value"], "(call $vector-fill $0 $1 $2 $3)"),
    heap: { stores: "vector" },
    remembers: 3,
    bytes: REMEMBERED_RANGE_BYTES,
  },
  {
    ...command("%vector-copy!", COPY_PARAMS, "(call $vector-copy $0 $1 $2 $3 $4)"),
    heap: { copies: "vector" },
    bytes: REMEMBERED_RANGE_BYTES,
  },

  ofOperands("%values", "values", Kind.VALUES, Header.VALUES),
  maker(
    "%make-values",
    Kind.VALUES,
    ["int"],
    "(call $make-filled (i32.const $VALUES_HEADER) $0 (i32.const 0))",
  ),
  { ...length("%values-length", "pure"), heap: { measures: "values" } },
  element("%values-ref", "values"),
  setter("%values-set!", "values", 3, Offset.DATA, INDEXED),

  maker("%make-string", Kind.STRING, ["int"], "(call $make-array (i32.const $STRING_HEADER) $0)"),
  length("%string-length", "read"),
  primitive({
    name: "%string-ref",
    params: ["value", "value"],
    result: "char",
    effect: "read",
    code: `(i32.load offset=$DATA_OFFSET ${INDEXED})`,
  }),
  command("%string-set!", ["value", "value", "char"], `(i32.store offset=$DATA_OFFSET ${INDEXED} $2)`),
  command("%string-fill!", ["value", "int", "int", "char"], "(call $fill-words $0 $1 $2 $3)"),
  command("%string-copy!", COPY_PARAMS, "(call $copy-words $0 $1 $2 $3 $4)"),
  command("%string-shrink!", ["value", "value"], "(i32.store offset=$LENGTH_OFFSET $0 $1)"),

  maker("%make-bytevector", Kind.BYTEVECTOR, ["int"], "(call $make-array (i32.const $BYTEVECTOR_HEADER) $0)"),
  length("%bytevector-length", "pure"),
  primitive({
    name: "%bytevector-ref",
    params: ["value", "int"],
    result: "int",
    type: T.BYTE,
    effect: "read",
    code: `(i32.load8_u offset=$DATA_OFFSET ${BYTE_INDEXED})`,
  }),
  primitive({
    name: "%bytevector-u16-ref",
    params: ["value", "int"],
    result: "int",
    type: fixnums(0, 0xffff),
    effect: "read",
    code: `(i32.load16_u offset=$DATA_OFFSET ${BYTE_INDEXED})`,
  }),
  command("%bytevector-set!", ["value", "int", "int"], `(i32.store8 offset=$DATA_OFFSET ${BYTE_INDEXED} $2)`),
  command("%bytevector-fill!", ["value", "int", "int", "int"], "(call $fill-bytes $0 $1 $2 $3)"),
  command("%bytevector-copy!", COPY_PARAMS, "(call $copy-bytes $0 $1 $2 $3 $4)"),
] as const;
