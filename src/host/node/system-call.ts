/** Node's synchronous calls, made to wait and to fail as a native program's do. */
import { ERRNO, SystemError } from "../system.js";

const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 10;

/**
 * Makes a function to call between tries. It sleeps, a little longer each time, or gives false instead once
 * it has slept for `milliseconds` in all.
 */
export function pauses(milliseconds: number): () => boolean {
  let next = FIRST_PAUSE_MS;
  return () => {
    if (milliseconds <= 0) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.min(next, milliseconds));
    milliseconds -= next;
    next = Math.min(2 * next, LONGEST_PAUSE_MS);
    return true;
  };
}

/**
 * Makes a system call, and waits so long for a descriptor that is non-blocking. Gives nothing if the time runs
 * out. A failure becomes a `SystemError`.
 */
export function systemCallWithin<T>(milliseconds: number, call: () => T): T | undefined {
  const pause = pauses(milliseconds);
  for (;;) {
    try {
      return call();
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === undefined || syscall === undefined) throw error;
      if (code === "EINTR" || (code === "EAGAIN" && pause())) continue;
      if (code === "EAGAIN") return undefined;
      // What Node gives a child process as a pipe is a socket.
      if (code === "ECONNRESET") throw new SystemError("EPIPE");
      throw new SystemError(code in ERRNO ? (code as keyof typeof ERRNO) : "EIO");
    }
  }
}

export const systemCall = <T>(call: () => T): T => systemCallWithin(Infinity, call) as T;
