/** Errors on their way between JavaScript and one instance. */
import { SchemeError } from "../errors.js";

export class Failures {
  /** The errors that go back into Scheme as the objects that it raised. */
  private readonly raised = new WeakSet<object>();
  /** Where each raised object had been when it went back, so that its next error can still tell. */
  private readonly backtraces = new WeakMap<object, string>();

  /** Makes the error for the values of a `RAISE`. */
  leaving(
    [payload, text, backtrace, ...rest]: unknown[],
    make: (values: unknown[]) => SchemeError,
  ): SchemeError {
    const earlier = this.backtraces.get(payload as object) ?? "";
    this.backtraces.delete(payload as object);
    const error = make([payload, text, earlier + (backtrace as string), ...rest]);
    this.raised.add(error);
    return error;
  }

  /** The values of a `THROW` or a `REJECT`. */
  entering(thrown: unknown): unknown[] {
    if (!this.raised.has(thrown as object)) return [thrown, textOf(thrown)];
    const { payload, backtrace } = thrown as SchemeError;
    if (Object(payload) === payload) this.backtraces.set(payload as object, backtrace);
    return [payload, undefined];
  }
}

function textOf(thrown: unknown): string {
  try {
    const { name, message } = Object(thrown) as Partial<Error>;
    if (typeof message !== "string") return String(thrown);
    return name === undefined || name === "Error" || thrown instanceof SchemeError
      ? message
      : `${name}: ${message}`;
  } catch {
    return "JavaScript threw an object that has no text";
  }
}
