/** Reads a message as JavaScript values. */
import { ELEMENT_TYPES, Token } from "../../../abi/messages.js";
import type { JsValues, SchemeValues } from "../handles.js";
import { SchemeSequence, SchemeValue, type Describe } from "../scheme-value.js";
import type { Mailbox } from "./mailbox.js";
import { ScalarReader } from "./scalar-reader.js";

const ARRAY_WORD = (Token.ARRAY << 1) | 1;

/** The counts of arguments of a procedure that doesn't tell its own. */
const ANY_COUNT = -1;

/**
 * Recent short strings, by their hash. Most are the names of properties, and an engine takes longer to look
 * up a string that it has not seen than to do the rest of a request.
 */
const RECENT_STRINGS = 512;
const LONGEST_RECENT = 32;

type ViewConstructor = (new (buffer: ArrayBuffer, offset?: number, length?: number) => unknown) & {
  readonly BYTES_PER_ELEMENT: number;
};

const constructorOf = (type: number): ViewConstructor => globalThis[ELEMENT_TYPES[type]];

/** How a Scheme value that is new to JavaScript gets its function or its handle. */
export interface Makers {
  readonly makeFunction: (number: number, counts: number) => object;
  readonly describe: Describe | undefined;
}

export class Reader extends ScalarReader {
  /** The arrays of this message, by where they are. */
  private arrays: Map<number, unknown[]> | undefined;
  private readonly recent = new Array<string>(RECENT_STRINGS).fill("");

  constructor(
    mailbox: Mailbox,
    private readonly ours: JsValues,
    private readonly theirs: SchemeValues,
    private readonly makers: Makers,
  ) {
    super(mailbox);
  }

  /** Also lets go of the values that Scheme has dropped. */
  override open(): void {
    this.at = this.mailbox.body;
    this.arrays = undefined;
    if (this.mailbox.droppedCount > 0) this.drop();
  }

  private drop(): void {
    for (let count = this.mailbox.droppedCount; count > 0; count--) this.ours.drop(this.number());
  }

  protected override object(token: number): unknown {
    switch (token) {
      case Token.JS_VALUE:
        return this.ours.at(this.number());
      case Token.STRING:
        return this.string(this.number());
      case Token.NULL:
        return null;
      case Token.ARRAY:
        return this.array();
      case Token.SAME_ARRAY:
        return this.arrays?.get(this.number());
      case Token.BYTES:
        return new (constructorOf(this.number()))(this.bytes());
      case Token.VIEW:
        return this.view();
      case Token.SCHEME_VALUE:
      case Token.SCHEME_SEQUENCE:
        return this.handle(token === Token.SCHEME_VALUE ? SchemeValue : SchemeSequence);
      case Token.SCHEME_PROCEDURE:
      case Token.SCHEME_FUNCTION:
        return this.function(this.number(), token === Token.SCHEME_FUNCTION ? this.number() : ANY_COUNT);
      default:
        return super.object(token);
    }
  }

  private handle(Handle: typeof SchemeValue): object {
    return this.theirs.handleOf(this.number(), () => new Handle(this.makers.describe));
  }

  private function(number: number, counts: number): object {
    return this.theirs.handleOf(number, () => this.makers.makeFunction(number, counts));
  }

  protected override string(count: number): string {
    if (count > LONGEST_RECENT) return super.string(count);
    const { at } = this;
    const { words } = this.mailbox;
    let hash = 0;
    for (let i = 0; i < count; i++) hash = (hash * 31 + words[at + i]) & (RECENT_STRINGS - 1);
    const known = this.recent[hash];
    let same = known.length === count;
    for (let i = 0; same && i < count; i++) same = known.charCodeAt(i) === words[at + i];
    if (!same) return (this.recent[hash] = super.string(count));
    this.at += count;
    return known;
  }

  /** Keeps its own stack, so that nesting is not limited by JavaScript's. */
  private array(): unknown[] {
    const open: { items: unknown[]; length: number }[] = [];
    const begin = (): unknown[] => {
      const items: unknown[] = [];
      (this.arrays ??= new Map()).set(this.at - 1 - this.mailbox.start, items);
      open.push({ items, length: this.number() });
      return items;
    };
    const outermost = begin();
    for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
      if (top.items.length === top.length) {
        open.pop();
        continue;
      }
      const word = this.raw();
      top.items.push((word & 1) === 0 ? word >> 1 : word === ARRAY_WORD ? begin() : this.object(word >> 1));
    }
    return outermost;
  }

  private view(): unknown {
    const [Type, size, width] = [constructorOf(this.number()), this.number(), this.number()];
    const address = (this.mailbox.words[this.raw() >>> 2] >>> 0) + this.number();
    const buffer = this.mailbox.lend();
    if (width === 0) return new Type(buffer, address, size / Type.BYTES_PER_ELEMENT);
    return new ImageData(new Uint8ClampedArray(buffer, address, size), width);
  }
}
