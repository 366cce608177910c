/**
 * The messages between the compiler and its evaluator, whose side is rts/internal/evaluator/wire.sld. A message is
 * one value, and a value is a letter and what follows it. A count is unsigned LEB128, and a text is the count of its
 * bytes and then UTF-8.
 *
 *   n COUNT              a small natural number          l COUNT VALUE...        a list
 *   y COUNT              a symbol that has crossed       d COUNT VALUE... VALUE  a list with its last cdr
 *   Y TEXT               the next symbol                 v COUNT VALUE...        a vector
 *   G TEXT               the next, and it is uninterned  x VALUE                 a syntax object
 *   O TEXT               the next, for any other object
 *   s TEXT               a string                        t, f                    the booleans
 *   w TEXT               any other datum, as written     u, e                    unspecified, and the end of file
 */
import { present } from "../base/assert.js";
import { EOF, list, string, symbol, UNSPECIFIED, type Datum } from "../base/datum.js";
import { writeDatum } from "../base/write.js";

export interface Uninterned {
  readonly kind: "uninterned";
  readonly text: string;
}

/** An interned symbol is its name. */
export type WireSymbol = string | Uninterned;

export type Value =
  | number
  | boolean
  | WireSymbol
  | Value[]
  | { readonly kind: "dotted"; readonly items: Value[]; readonly tail: Value }
  | { readonly kind: "vector"; readonly items: Value[] }
  | { readonly kind: "syntax"; readonly value: Value }
  | { readonly kind: "datum"; readonly datum: Datum }
  /** What the evaluator sends as text is left for the receiver to read. */
  | { readonly kind: "written"; readonly text: string };

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Wire {
  /** An object that is no datum is numbered like a symbol. Here it is a string that describes it, known by identity. */
  private readonly symbols: (WireSymbol | Datum)[] = [];
  private readonly numbers = new Map<WireSymbol | Datum, number>();

  /** `onObject` is told of each such string. */
  constructor(private readonly onObject: (datum: Datum) => void) {}

  private remember<S extends WireSymbol | Datum>(symbol: S): S {
    this.numbers.set(symbol, this.symbols.push(symbol) - 1);
    return symbol;
  }

  encode(message: Value): number[] {
    const bytes: number[] = [];
    const start = (letter: string, count?: number): void => {
      bytes.push(letter.charCodeAt(0));
      if (count === undefined) return;
      for (; count >= 0x80; count >>>= 7) bytes.push((count & 0x7f) | 0x80);
      bytes.push(count);
    };
    const text = (letter: string, content: string): void => {
      const encoded = encoder.encode(content);
      start(letter, encoded.length);
      for (const byte of encoded) bytes.push(byte);
    };
    const sequence = (letter: string, items: readonly Value[]): void => {
      start(letter, items.length);
      for (const item of items) put(item);
    };
    const datum = (value: Datum): void => {
      if (typeof value === "object" && this.numbers.has(value)) start("y", this.numbers.get(value));
      else if (typeof value === "object" && value.kind === "string") text("s", value.text);
      else if (value === UNSPECIFIED || value === EOF) start(value === EOF ? "e" : "u");
      else text("w", writeDatum(value));
    };
    const put = (value: Value): void => {
      if (typeof value === "number") return start("n", value);
      if (typeof value === "boolean") return start(value ? "t" : "f");
      if (Array.isArray(value)) return sequence("l", value);
      if (typeof value === "string" && !this.numbers.has(value)) return text("Y", this.remember(value));
      if (typeof value === "string" || value.kind === "uninterned")
        return start("y", this.numbers.get(value));
      if (value.kind === "vector") return sequence("v", value.items);
      if (value.kind === "datum") return datum(value.datum);
      if (value.kind === "written") return text("w", value.text);
      if (value.kind === "dotted") sequence("d", value.items);
      else start("x");
      put(value.kind === "dotted" ? value.tail : value.value);
    };
    put(message);
    return bytes;
  }

  decode(bytes: Uint8Array): Value {
    let at = 0;
    const count = (): number => {
      const byte = bytes[at++];
      return byte < 0x80 ? byte : byte - 0x80 + count() * 0x80;
    };
    const text = (): string => {
      const size = count();
      return decoder.decode(bytes.subarray(at, (at += size)));
    };
    const items = (): Value[] => {
      const values: Value[] = [];
      for (let left = count(); left > 0; left--) values.push(take());
      return values;
    };
    const dotted = (items: Value[], tail: Value): Value =>
      Array.isArray(tail) && tail.length === 0 ? items : { kind: "dotted", items, tail };
    const readers: Record<string, (() => Value) | undefined> = {
      n: count,
      y: () => {
        const known = this.symbols[count()];
        return typeof known === "string" || (typeof known === "object" && known.kind === "uninterned")
          ? known
          : { kind: "datum", datum: known };
      },
      O: () => {
        const datum = this.remember(string(text()));
        this.onObject(datum);
        return { kind: "datum", datum };
      },
      Y: () => this.remember(text()),
      G: () => this.remember({ kind: "uninterned", text: text() }),
      s: () => ({ kind: "datum", datum: string(text()) }),
      w: () => ({ kind: "written", text: text() }),
      l: items,
      d: () => dotted(items(), take()),
      v: () => ({ kind: "vector", items: items() }),
      x: () => ({ kind: "syntax", value: take() }),
      t: () => true,
      f: () => false,
      u: () => ({ kind: "datum", datum: UNSPECIFIED }),
      e: () => ({ kind: "datum", datum: EOF }),
    };
    const take = (): Value => present(readers[String.fromCharCode(bytes[at++])], "value on the wire")();
    return take();
  }
}

const MAX_NUMBER = 2n ** 30n - 1n;

/** An atom of the program, as a value. */
export function atomValue(datum: Datum): Value {
  if (typeof datum === "boolean") return datum;
  if (typeof datum === "bigint" && datum >= 0 && datum <= MAX_NUMBER) return Number(datum);
  if (typeof datum === "object" && datum.kind === "symbol") return datum.name;
  return typeof datum === "object" && datum.kind === "null" ? [] : { kind: "datum", datum };
}

/** Plain data that the evaluator has sent, in which an uninterned symbol is taken by its name. */
export function datumOf(value: Value): Datum {
  if (typeof value !== "object")
    return typeof value === "string" ? symbol(value) : typeof value === "number" ? BigInt(value) : value;
  if (Array.isArray(value)) return list(value.map(datumOf));
  return value.kind === "uninterned" ? symbol(value.text) : value.kind === "datum" && value.datum;
}
