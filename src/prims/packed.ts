/**
 * Numbers packed in a bytevector at any offset, in either byte order. `%u16le-ref` reads an unsigned 16-bit
 * little-endian integer, `%f64be-set!` writes a big-endian double, and so on. An offset counts bytes.
 */
import { accessors, type Accessor, elementAddress } from "./elements.js";
import { integers, T } from "./types.js";

const AT = `offset=$DATA_OFFSET ${elementAddress(1)}`;

/** Exchanges each group of so many bits with its neighbor. `mask` has the lower group of each pair. */
const exchange = (type: string, word: string, bits: number, mask: bigint): string =>
  `(let $w${bits} ${word}
     (${type}.or (${type}.shl (${type}.and $w${bits} (${type}.const ${mask})) (${type}.const ${bits}))
                 (${type}.and (${type}.shr_u $w${bits} (${type}.const ${bits})) (${type}.const ${mask}))))`;

/** Wasm has no instruction that reverses the bytes of a word. */
const REVERSED: Record<number, (word: string) => string> = {
  16: (word) => exchange("i32", word, 8, 0xffn),
  32: (word) => `(i32.rotl ${exchange("i32", word, 8, 0xff00ffn)} (i32.const 16))`,
  64: (word) =>
    `(i64.rotl ${exchange("i64", exchange("i64", word, 8, 0xff00ff00ff00ffn), 16, 0xffff0000ffffn)} (i64.const 32))`,
};

type Element = `${"u" | "s"}${16 | 32}` | `f${32 | 64}`;
type Packed = Accessor<`${Element}${"le" | "be"}`>;

function inOrder(order: "le" | "be"): Packed[] {
  const ordered = (bits: number, word: string): string => (order === "le" ? word : REVERSED[bits](word));
  const half = ordered(16, `(i32.load16_u ${AT})`);
  const word = ordered(32, `(i32.load ${AT})`);
  const storeHalf = `(i32.store16 ${AT} ${ordered(16, "$2")})`;
  const storeWord = (value: string): string => `(i32.store ${AT} ${ordered(32, value)})`;
  const integer = (name: Element, least: number, bits: number, load: string): Packed[] =>
    accessors(`${name}${order}`, {
      representation: bits === 16 ? "int" : "wide",
      type: integers(least, least + 2 ** bits - 1),
      load,
      store: bits === 16 ? storeHalf : storeWord("(i32.wrap_i64 $2)"),
    });
  const flonum = (name: Element, load: string, store: string): Packed[] =>
    accessors(`${name}${order}`, { representation: "float", type: T.FLONUM, load, store });
  return [
    ...integer("u16", 0, 16, half),
    ...integer("s16", -(2 ** 15), 16, `(i32.extend16_s ${half})`),
    ...integer("u32", 0, 32, `(i64.extend_i32_u ${word})`),
    ...integer("s32", -(2 ** 31), 32, `(i64.extend_i32_s ${word})`),
    ...flonum(
      "f32",
      `(f64.promote_f32 (f32.reinterpret_i32 ${word}))`,
      storeWord("(i32.reinterpret_f32 (f32.demote_f64 $2))"),
    ),
    ...flonum(
      "f64",
      `(f64.reinterpret_i64 ${ordered(64, `(i64.load ${AT})`)})`,
      `(i64.store ${AT} ${ordered(64, "(i64.reinterpret_f64 $2)")})`,
    ),
  ];
}

export const PACKED = [...inOrder("le"), ...inOrder("be")];
