/** Record types that may have a parent, and what looks into a type of either kind. */
import { Header, Offset } from "../abi/objects.js";
import { Tag } from "../abi/values.js";
import { lineageOf } from "./literal.js";
import { INDEXED, setter } from "./objects.js";
import { primitive } from "./primitive.js";
import { hasTag } from "./tests.js";
import { Kind, T, typeOf } from "./types.js";

const isExtensible = (type: string): string =>
  `(i32.eq (i32.load offset=$HEADER_OFFSET ${type}) (i32.const $EXTENSIBLE_TYPE_HEADER))`;

const ancestors = (type: string): string => `(i32.load offset=$ANCESTORS_OFFSET ${type})`;

const element = (vector: string, index: string): string =>
  `(i32.load offset=$DATA_OFFSET (i32.add ${vector} (i32.shl ${index} (i32.const 1))))`;

export const INHERITANCE = [
  // The operands are in the order of the layout. Only `(schwa internal records types)` uses it.
  primitive({
    name: "%make-extensible-type",
    params: ["value", "value", "value", "value", "value"],
    type: typeOf(Kind.RECORD_TYPE),
    effect: "read",
    builds: { tag: Tag.OBJECT, header: Header.EXTENSIBLE_TYPE },
  }),
  primitive({ name: "%extensible-type?", params: ["value"], result: "bool", code: isExtensible("$0") }),
  // How many ancestors it has.
  primitive({
    name: "%record-type-depth",
    params: ["value"],
    type: T.LENGTH,
    fold: (type) =>
      typeof type === "object" && type.kind === "record-type"
        ? BigInt(lineageOf(type).length - 1)
        : undefined,
    code: `(and ${isExtensible("$0")} (i32.load offset=$LENGTH_OFFSET ${ancestors("$0")}))`,
  }),
  primitive({
    name: "%record-type-ancestor",
    params: ["value", "value"],
    type: typeOf(Kind.RECORD_TYPE),
    code: element(ancestors("$0"), "$1"),
  }),
  // The details of an extensible type, or the field names of a plain one, as a list that may be taken apart.
  primitive({
    name: "%record-type-description",
    params: ["value"],
    type: typeOf(Kind.PAIR | Kind.NULL),
    heap: { lists: typeOf(Kind.SYMBOL | Kind.FALSE | Kind.TRUE) },
    code: `(if ${isExtensible("$0")}
               (i32.load offset=$DETAILS_OFFSET $0)
               (i32.load offset=$FIELD_NAMES_OFFSET $0))`,
  }),
  // (%record-within? x type depth): whether x is a record of the type or of one that descends from it.
  primitive({
    name: "%record-within?",
    params: ["value", "value", "value"],
    result: "bool",
    code: `(and ${hasTag("OBJECT")}
                (let $own (i32.load offset=$HEADER_OFFSET $0)
                  (if (i32.eq $own $1)
                      (i32.const 1)
                      (and ${hasTag("OBJECT", "$own")}
                           (and ${isExtensible("$own")}
                                (let $all ${ancestors("$own")}
                                  (and (i32.lt_u $2 (i32.load offset=$LENGTH_OFFSET $all))
                                       (i32.eq ${element("$all", "$2")} $1))))))))`,
  }),
  // Like `%record-set!`, for a record of any type that is not private to the standard libraries.
  setter("%any-record-set!", "record", 3, Offset.FIELDS, INDEXED),
];
