/** Shared memory, through which the terminal's thread reaches a worker that is inside the module. */

const ANSWER = 0;
const INTERRUPT = 1;
const HEADER_BYTES = 8;
const CAPACITY = 1 << 16;

/** An answer is otherwise the number of bytes that came, which is 0 at the end of the input. */
const WAITING = -1;
const INTERRUPTED = -2;

export class Mailbox {
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.words = new Int32Array(buffer, 0, HEADER_BYTES / Int32Array.BYTES_PER_ELEMENT);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** In the worker: calls `ask` with the most that it can take, and waits. Gives nothing if interrupted. */
  receive(into: Uint8Array, ask: (room: number) => void): number | undefined {
    Atomics.store(this.words, ANSWER, WAITING);
    ask(Math.min(into.length, CAPACITY));
    Atomics.wait(this.words, ANSWER, WAITING);
    const count = Atomics.load(this.words, ANSWER);
    if (count === INTERRUPTED) return undefined;
    into.set(this.bytes.subarray(0, count));
    return count;
  }

  /** Without bytes, it breaks off the worker's read. */
  answer(bytes: Uint8Array | undefined): void {
    if (bytes !== undefined) this.bytes.set(bytes);
    Atomics.store(this.words, ANSWER, bytes?.length ?? INTERRUPTED);
    Atomics.notify(this.words, ANSWER);
  }

  /** Sets or clears the mark of a Ctrl-C, and tells whether it was set. */
  swapInterrupt(pressed: boolean): boolean {
    return Atomics.exchange(this.words, INTERRUPT, Number(pressed)) !== 0;
  }
}
