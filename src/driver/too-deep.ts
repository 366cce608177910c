/** Passes recur on nesting, so a deep program can exhaust JavaScript's stack. */
import { diagnosticOf, type Diagnostic } from "../base/diagnostics.js";
import { decodeSource } from "../reader/decode.js";

/** The stack of a thread that compiles. Address space only: a page is paid for when it is first touched. */
export const WORKER_STACK_MB = 512;

/** A RangeError as a rule, an InternalError in Firefox, and a SyntaxError inside a regular expression. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /call stack size|stack overflow|too much recursion/i.test(error.message);

export function tooDeep(name: string, input: string | Uint8Array): Diagnostic {
  const source = typeof input === "string" ? { name, text: input } : decodeSource(name, input);
  return diagnosticOf("error", {
    code: "nested-too-deeply",
    span: { source, start: 0, end: 0 },
    message: "this program is nested too deeply to compile",
    hint: "split its deepest expression into procedures, or look for a macro that recurs without end",
  });
}
