/** Writes a message of the values that a scalar library can take. `Writer` adds the rest. */
import { Token } from "../../../abi/messages.js";
import { FLOAT, FLOAT_WORDS, isSmall, type Mailbox } from "./mailbox.js";

const REPLACEMENT_CHARACTER = 0xfffd;
const HEX_DIGITS_PER_WORD = 8;
/** The size of the largest bytevector, which is what holds a message. */
const MAX_WORDS = 2 ** 28 - 1;

export const tooLarge = (): Error => new RangeError("these values are too large for Scheme's heap");

export class ScalarWriter {
  protected words = new Int32Array();
  protected start = 0;
  protected at = 0;
  private end = 0;

  constructor(private readonly mailbox: Mailbox) {}

  /** Writes into the mailbox. A message that is too long for it is returned instead. */
  write(
    kind: number,
    subject: number,
    values: readonly unknown[],
    dropped: readonly number[],
  ): Int32Array | undefined {
    const { words, start } = this.mailbox;
    this.words = words;
    this.start = start;
    this.at = this.mailbox.body;
    this.end = start + this.mailbox.room;
    this.mailbox.setFields(kind, subject, dropped.length, values.length);
    for (let i = 0; i < dropped.length; i++) this.number(dropped[i]);
    for (let i = 0; i < values.length; i++) this.value(values[i]);
    if (this.words === words) return undefined;
    const long = this.words.subarray(0, this.at);
    this.words = words;
    return long;
  }

  /** Moves the message out of the module's memory, since Scheme may not run before it is complete. */
  private spill(count: number): void {
    const written = this.words.subarray(this.start, this.at);
    if (written.length + count > MAX_WORDS) throw tooLarge();
    this.words = new Int32Array(Math.min(2 * written.length + count, MAX_WORDS));
    this.words.set(written);
    [this.start, this.at, this.end] = [0, written.length, this.words.length];
  }

  protected reserve(count: number): void {
    if (this.at + count > this.end) this.spill(count);
  }

  private raw(word: number): void {
    this.reserve(1);
    this.words[this.at++] = word;
  }

  protected number(number: number): void {
    this.raw(number << 1);
  }

  protected token(token: number, number?: number): void {
    this.raw((token << 1) | 1);
    if (number !== undefined) this.number(number);
  }

  protected value(value: unknown): void {
    if (isSmall(value)) return this.number(value);
    switch (typeof value) {
      case "boolean":
        return this.token(value ? Token.TRUE : Token.FALSE);
      case "number":
        return Number.isSafeInteger(value) ? this.safeInteger(value) : this.float(value);
      case "bigint":
        return this.bigInteger(value);
      case "string":
        return this.string(value);
      default:
        return this.other(value);
    }
  }

  /** The types of a scalar library leave only undefined. */
  protected other(_value: unknown): void {
    this.token(Token.UNDEFINED);
  }

  private safeInteger(value: number): void {
    this.token(value < 0 ? Token.NEGATIVE : Token.POSITIVE, 2);
    this.raw(Math.abs(value) >>> 0);
    this.raw(Math.floor(Math.abs(value) / 2 ** 32));
  }

  private bigInteger(value: bigint): void {
    const digits = (value < 0n ? -value : value).toString(16);
    this.token(value < 0n ? Token.NEGATIVE : Token.POSITIVE, Math.ceil(digits.length / HEX_DIGITS_PER_WORD));
    for (let end = digits.length; end > 0; end -= HEX_DIGITS_PER_WORD) {
      this.raw(parseInt(digits.substring(end - HEX_DIGITS_PER_WORD, end), 16));
    }
  }

  private float(value: number): void {
    FLOAT[0] = value;
    this.token(Token.FLOAT);
    this.raw(FLOAT_WORDS[0]);
    this.raw(FLOAT_WORDS[1]);
  }

  private string(text: string): void {
    this.token(Token.STRING);
    this.reserve(1 + text.length);
    const { words, at: countAt } = this;
    let at = countAt + 1;
    for (let i = 0; i < text.length; i++) {
      const code = text.codePointAt(i) as number;
      if (code > 0xffff) i++;
      words[at++] = code >= 0xd800 && code <= 0xdfff ? REPLACEMENT_CHARACTER : code;
    }
    words[countAt] = (at - countAt - 1) << 1;
    this.at = at;
  }
}
