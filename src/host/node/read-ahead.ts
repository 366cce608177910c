/** Node has no `poll`, so whether input is ready is found by trying to read it. What comes is kept. */
import { SystemError } from "../system.js";
import { systemCallWithin } from "./system-call.js";

const CAPACITY = 16384;

type Read = (into: Uint8Array) => number;

export interface Input {
  readonly read: Read;
  readonly ready: (milliseconds: number) => boolean;
}

/** `read` waits for input. `tryRead` reads the same input, but fails with `EAGAIN` if there is none. */
export function readAhead(read: Read, tryRead: Read): Input {
  const buffer = new Uint8Array(CAPACITY);
  /** What a try gave that has not been passed on: some bytes, none for the end of the input, or a failure. */
  let held: Uint8Array | SystemError | undefined;
  return {
    ready(milliseconds) {
      try {
        held ??= systemCallWithin(milliseconds, () => buffer.subarray(0, tryRead(buffer)));
      } catch (error) {
        if (!(error instanceof SystemError)) throw error;
        held = error;
      }
      return held !== undefined;
    },
    read(into) {
      if (held === undefined) return read(into);
      const outcome = held;
      held = undefined;
      if (outcome instanceof SystemError) throw outcome;
      if (outcome.length > into.length) held = outcome.subarray(into.length);
      into.set(outcome.subarray(0, into.length));
      return Math.min(outcome.length, into.length);
    },
  };
}
