/** Where the message is in an instance's memory. `src/abi/messages.ts` says what it holds. */
import { Field, MESSAGE_POINTER } from "../../../abi/messages.js";

export const WORD_BYTES = Int32Array.BYTES_PER_ELEMENT;

// Engines fold a module's own constants into code, and look up those that it imports at each use.
const { ROOM, KIND, SUBJECT, DROPPED_COUNT, VALUE_COUNT, END } = Field;
const POINTER_INDEX = MESSAGE_POINTER / WORD_BYTES;

/** One flonum, as a number and as two words. */
export const FLOAT = new Float64Array(1);
export const FLOAT_WORDS = new Int32Array(FLOAT.buffer);

/** Whether a value is written in one word. */
export const isSmall = (value: unknown): value is number =>
  typeof value === "number" && (value << 1) >> 1 === value;

export class Mailbox {
  /** All of memory. */
  words = new Int32Array();
  /** The index in `words` of the message. */
  start = 0;
  /** Whether JavaScript has views of objects that may move. */
  private lent = false;

  constructor(private readonly memory: WebAssembly.Memory) {}

  /** Follows the message after Scheme has run. Growing the memory leaves the old view empty. */
  locate(): void {
    if (this.words.length === 0) this.words = new Int32Array(this.memory.buffer);
    this.start = this.words[POINTER_INDEX] >>> 2;
  }

  get room(): number {
    return this.words[this.start + ROOM] >> 1;
  }

  get kind(): number {
    return this.words[this.start + KIND] >> 1;
  }

  get subject(): number {
    return this.words[this.start + SUBJECT] >> 1;
  }

  get droppedCount(): number {
    return this.words[this.start + DROPPED_COUNT] >> 1;
  }

  get valueCount(): number {
    return this.words[this.start + VALUE_COUNT] >> 1;
  }

  /** The index in `words` of what follows the fields. */
  get body(): number {
    return this.start + END;
  }

  setFields(kind: number, subject: number, droppedCount: number, valueCount: number): void {
    const { words, start } = this;
    words[start + KIND] = kind << 1;
    words[start + SUBJECT] = subject << 1;
    words[start + DROPPED_COUNT] = droppedCount << 1;
    words[start + VALUE_COUNT] = valueCount << 1;
  }

  /** The memory, for a view that `recall` will end. */
  lend(): ArrayBuffer {
    this.lent = true;
    return this.words.buffer;
  }

  /** Detaches the views that were lent, so that a stale one is empty and cannot write into the heap. */
  recall(): void {
    if (!this.lent) return;
    this.lent = false;
    this.memory.grow(0);
  }
}
