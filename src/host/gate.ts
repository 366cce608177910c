/** Decides whether it is safe to run an instance's code, and remembers why it has stopped. */
import { Exit, SchemeError } from "./errors.js";

export class Gate {
  /** What every call gets, once the instance can run no more. */
  private stopped: Error | undefined;
  private closures = 0;

  get isOpen(): boolean {
    return this.stopped === undefined && this.closures === 0;
  }

  check(): void {
    if (this.stopped !== undefined) throw this.stopped;
    if (this.closures > 0) {
      throw new SchemeError(
        "cannot call Scheme from its own streams or folders, or from a getter of an array on its way there",
      );
    }
  }

  /** An exception that passes through the module may leave its heap half changed. */
  stop(cause: unknown): void {
    this.stopped ??=
      cause instanceof Exit
        ? cause
        : new SchemeError("this instance stopped at an earlier exception", { cause });
  }

  /** Runs JavaScript at a moment when a collection would move objects that are in use. */
  shut<T>(action: () => T): T {
    this.closures++;
    try {
      return action();
    } finally {
      this.closures--;
    }
  }
}
