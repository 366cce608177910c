/** A bytevector seen as an array of raw numbers. An index counts elements, not bytes. */
import { primitive, type Row, type Representation } from "./primitive.js";
import { integers, T, type Type } from "./types.js";

/** The index is a fixnum, so it is doubled already. */
export const elementAddress = (bytes: number): string =>
  bytes === 1
    ? "(i32.add $0 (i32.shr_u $1 (i32.const 1)))"
    : `(i32.add $0 (i32.shl $1 (i32.const ${Math.log2(bytes) - 1})))`;

interface Element {
  readonly representation: Representation;
  readonly type: Type;
  readonly load: string;
  readonly store: string;
}

export type Accessor<Name extends string> = Row<`%${Name}-${"ref" | "set!"}`>;

export const accessors = <Name extends string>(
  name: Name,
  { representation, type, load, store }: Element,
): Accessor<Name>[] => [
  primitive({
    name: `%${name}-ref`,
    params: ["value", "value"],
    result: representation,
    type,
    effect: "read",
    code: load,
  }),
  primitive({
    name: `%${name}-set!`,
    params: ["value", "value", representation],
    result: "none",
    heap: "raw",
    code: store,
  }),
];

/** A store keeps the low bits of its operand. */
function integerAccessors(bits: 8 | 16 | 32, signed: boolean): Accessor<`${"s" | "u"}${typeof bits}`>[] {
  const [representation, wasm] = bits === 32 ? (["wide", "i64"] as const) : (["int", "i32"] as const);
  const sign = signed ? "s" : "u";
  const least = signed ? -(2 ** (bits - 1)) : 0;
  return accessors(`${sign}${bits}`, {
    representation,
    type: integers(least, least + 2 ** bits - 1),
    load: `(${wasm}.load${bits}_${sign} offset=$DATA_OFFSET ${elementAddress(bits / 8)})`,
    store: `(${wasm}.store${bits} offset=$DATA_OFFSET ${elementAddress(bits / 8)} $2)`,
  });
}

export const ELEMENTS = [
  ...([8, 16, 32] as const).flatMap((bits) => [
    ...integerAccessors(bits, true),
    ...integerAccessors(bits, false),
  ]),
  ...accessors("f32", {
    representation: "float",
    type: T.FLONUM,
    load: `(f64.promote_f32 (f32.load offset=$DATA_OFFSET ${elementAddress(4)}))`,
    store: `(f32.store offset=$DATA_OFFSET ${elementAddress(4)} (f32.demote_f64 $2))`,
  }),
  ...accessors("f64", {
    representation: "float",
    type: T.FLONUM,
    load: `(f64.load offset=$DATA_OFFSET ${elementAddress(8)})`,
    store: `(f64.store offset=$DATA_OFFSET ${elementAddress(8)} $2)`,
  }),
];
