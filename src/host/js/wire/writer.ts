/** Writes JavaScript values as a message. */
import { ELEMENT_TYPES, Token } from "../../../abi/messages.js";
import type { Gate } from "../../gate.js";
import type { JsValues, SchemeValues } from "../handles.js";
import { WORD_BYTES, type Mailbox } from "./mailbox.js";
import { ScalarWriter } from "./scalar-writer.js";

/** An index into `ELEMENT_TYPES`, or -1. It goes by name, since an array may come from another realm. */
export const elementTypeOf = (value: unknown): number =>
  (ELEMENT_TYPES as readonly unknown[]).indexOf(Reflect.get(Uint8Array.prototype, Symbol.toStringTag, value));

export class Writer extends ScalarWriter {
  /** Whether the copy of each array is to stand for its original. */
  private keepsOriginals = false;
  /** Where each array of this message is. */
  private arrays: Map<unknown[], number> | undefined;

  constructor(
    mailbox: Mailbox,
    private readonly gate: Gate,
    private readonly ours: JsValues,
    private readonly theirs: SchemeValues,
  ) {
    super(mailbox);
  }

  /** These two go around each message. */
  begin(keepsOriginals: boolean): void {
    this.keepsOriginals = keepsOriginals;
  }

  finish(sent: boolean): void {
    this.arrays = undefined;
    this.ours.endMessage(sent);
  }

  protected override other(value: unknown): void {
    if (value === undefined || value === null)
      return this.token(value === null ? Token.NULL : Token.UNDEFINED);
    if (Array.isArray(value)) return this.array(value);
    const number = this.theirs.numberOf(value);
    if (number !== undefined) return this.token(Token.SCHEME_VALUE, number);
    const type = ArrayBuffer.isView(value) ? elementTypeOf(value) : -1;
    if (type >= 0) return this.bytes(type, value as ArrayBufferView);
    this.token(typeof value === "function" ? Token.JS_FUNCTION : Token.JS_VALUE, this.ours.numberOf(value));
  }

  private original(array: object): void {
    if (this.keepsOriginals) this.token(Token.COPY, this.ours.add(array));
  }

  /** Keeps its own stack, so that nesting is not limited by JavaScript's. */
  private array(outermost: unknown[]): void {
    const arrays = (this.arrays ??= new Map());
    const open = [{ items: [outermost] as unknown[], next: 0, length: 1 }];
    this.gate.shut(() => {
      for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
        if (top.next === top.length) {
          open.pop();
          continue;
        }
        const item = top.items[top.next++];
        if (!Array.isArray(item)) {
          this.value(item);
        } else if (arrays.has(item)) {
          this.token(Token.SAME_ARRAY, arrays.get(item));
        } else {
          const length = item.length >>> 0;
          this.original(item);
          this.reserve(length + 2);
          arrays.set(item, this.at - this.start);
          this.token(Token.ARRAY, length);
          open.push({ items: item, next: 0, length });
        }
      }
    });
  }

  private bytes(type: number, array: ArrayBufferView): void {
    const { buffer, byteOffset, byteLength } = array;
    this.original(array);
    const count = Math.ceil(byteLength / WORD_BYTES);
    this.token(Token.BYTES, type);
    this.reserve(1 + count);
    this.number(byteLength);
    // A detached buffer is empty, and refuses even an empty view.
    if (byteLength === 0) return;
    const target = new Uint8Array(this.words.buffer, this.at * WORD_BYTES, byteLength);
    target.set(new Uint8Array(buffer, byteOffset, byteLength));
    this.at += count;
  }
}
