/** Reads the part of a message that a scalar library can write. `Reader` adds the rest. */
import { Aspect, Token } from "../../../abi/messages.js";
import { SchemeValue } from "../scheme-value.js";
import { FLOAT, FLOAT_WORDS, WORD_BYTES, type Mailbox } from "./mailbox.js";

/** The most arguments that `String.fromCodePoint` is given at once. */
const STRING_CHUNK = 2048;
/** Up to here, adding characters one at a time beats making a view. */
const SHORT_STRING = 12;

export class ScalarReader {
  protected at = 0;

  constructor(protected readonly mailbox: Mailbox) {}

  /** Starts on a message. */
  open(): void {
    this.at = this.mailbox.body;
  }

  next(): unknown {
    const word = this.raw();
    return (word & 1) === 0 ? word >> 1 : this.object(word >> 1);
  }

  all(count = this.mailbox.valueCount): unknown[] {
    const values = [];
    for (; count > 0; count--) values.push(this.next());
    return values;
  }

  protected raw(): number {
    return this.mailbox.words[this.at++];
  }

  protected number(): number {
    return this.raw() >> 1;
  }

  protected object(token: number): unknown {
    switch (token) {
      case Token.FALSE:
      case Token.TRUE:
        return token === Token.TRUE;
      case Token.FLOAT:
        FLOAT_WORDS[0] = this.raw();
        FLOAT_WORDS[1] = this.raw();
        return FLOAT[0];
      case Token.POSITIVE:
        return this.magnitude();
      case Token.NEGATIVE:
        return -this.magnitude();
      case Token.STRING:
        return this.string(this.number());
      case Token.ARRAY:
        return this.all(this.number());
      case Token.SCHEME_TEXT: {
        const text = new TextDecoder().decode(this.bytes());
        return new SchemeValue((_, aspect) => (aspect === Aspect.NUMBER ? undefined : text));
      }
      default:
        return undefined;
    }
  }

  /** A copy of the bytes that follow their count. */
  protected bytes(): ArrayBuffer {
    const size = this.number();
    const address = this.at * WORD_BYTES;
    this.at += Math.ceil(size / WORD_BYTES);
    return this.mailbox.words.buffer.slice(address, address + size);
  }

  private magnitude(): number | bigint {
    const { words } = this.mailbox;
    const count = this.number();
    const start = this.at;
    this.at += count;
    const rounded = (words[start] >>> 0) + (count > 1 ? (words[start + 1] >>> 0) * 2 ** 32 : 0);
    if (count <= 2 && Number.isSafeInteger(rounded)) return rounded;
    let digits = "0x";
    for (let at = this.at - 1; at >= start; at--) digits += (words[at] >>> 0).toString(16).padStart(8, "0");
    return BigInt(digits);
  }

  protected string(count: number): string {
    const end = this.at + count;
    let text = "";
    if (count <= SHORT_STRING) {
      while (this.at < end) text += String.fromCodePoint(this.raw());
      return text;
    }
    for (let at = this.at; at < end; at += STRING_CHUNK) {
      const codes = this.mailbox.words.subarray(at, Math.min(at + STRING_CHUNK, end));
      text += Reflect.apply(String.fromCodePoint, undefined, codes) as string;
    }
    this.at = end;
    return text;
  }
}
