/** What JavaScript catches when Scheme fails. */
import { ERROR_ADDRESS_EXPORT, ERROR_SIZE_EXPORT } from "../abi/typed.js";

export interface SchemeErrorOptions extends ErrorOptions {
  readonly payload?: unknown;
  readonly irritants?: readonly unknown[];
  readonly backtrace?: string;
}

/** An object that Scheme raised and did not handle. If JavaScript threw first, `cause` is what it threw. */
export class SchemeError extends Error {
  // A console shows the name of the class, which a minifier would shorten.
  static override readonly name = "SchemeError";
  override readonly name = "SchemeError";
  /** The raised object, converted as any other value is. */
  readonly payload: unknown;
  /** Those of an error object. */
  readonly irritants: readonly unknown[];
  /** The Scheme procedures that were running, one to a line, the innermost first. */
  readonly backtrace: string;

  constructor(message: string, options: SchemeErrorOptions = {}) {
    super(message, options);
    this.payload = options.payload;
    this.irritants = options.irritants ?? [];
    this.backtrace = options.backtrace ?? "";
    setStack(this, SchemeError);
  }
}

/**
 * Makes a stack of Scheme's frames, and then of JavaScript's from the caller of a function that is running.
 */
export function setStack(error: SchemeError, called: object): void {
  const trace = new Error();
  Error.captureStackTrace?.(trace, called as () => void);
  error.stack = `${error}\n${stackFrames(error.backtrace)}${trace.stack?.replace(/^Error\n?/, "")}`.trimEnd();
}

/** A backtrace in the form of V8's frames, which terminals and debuggers make into links. */
const stackFrames = (backtrace: string): string =>
  backtrace
    .replace(/^ {2}(?:in (.*?)|at top level), (.*)$/gm, (_, name?: string, place?: string) =>
      name === undefined ? `  at ${place}` : `  at ${name} (${place})`,
    )
    .replace(/^(?= )/gm, "  ");

/** Thrown through the module by `proc_exit`. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`exit ${status}`);
  }
}

/** A module that imports no WASI ends in a trap when it has an error to report. This gives that error. */
export function explainTrap(error: unknown, exports: WebAssembly.Exports): unknown {
  if (!(error instanceof WebAssembly.RuntimeError && ERROR_SIZE_EXPORT in exports)) return error;
  const [address, size] = [ERROR_ADDRESS_EXPORT, ERROR_SIZE_EXPORT].map((name) =>
    (exports[name] as () => number)(),
  );
  const { buffer } = exports.memory as WebAssembly.Memory;
  return size === 0
    ? error
    : new SchemeError(new TextDecoder().decode(new Uint8Array(buffer, address >>> 0, size)).trimEnd());
}
