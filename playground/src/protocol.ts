/** What the page and its workers say to each other. */
import type { Completions, Hover } from "../../src/analysis/assistance.js";
import type { Diagnostic } from "../../src/base/diagnostics.js";
import type { CompileResult } from "../../src/driver/compile.js";
import type { CompileOptions } from "../../src/driver/options.js";

/** The name that diagnostics and run-time errors give to the editor's text. */
export const FILENAME = "main.scm";

export interface CompileRequest {
  readonly task: "compile" | "check" | "complete" | "hover";
  readonly source: string;
  readonly options?: Pick<CompileOptions, "optimize" | "emit">;
  /** The cursor, for the last two tasks. */
  readonly offset?: number;
}

export interface CompileReply {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after a check, or a compilation with errors. */
  readonly result?: CompileResult;
  readonly completions?: Completions;
  readonly hover?: Hover | undefined;
  /** Why there is no answer. The compiler may have stopped inside Binaryen, so its worker is not used again. */
  readonly failure?: { readonly kind: "download" | "compiler"; readonly reason: string };
}

export interface RunRequest {
  readonly wasm: Uint8Array;
  readonly stdin: string;
}

export type StreamName = "stdout" | "stderr";

export interface Printed {
  readonly kind: StreamName;
  readonly text: string;
}

export type Ending =
  | { readonly kind: "exit"; readonly status: number; readonly milliseconds: number }
  | { readonly kind: "failure"; readonly message: string };

export type RunEvent = Printed | Ending;

export interface ReplRequest {
  readonly input: string;
  /** The editor's text, which the REPL has as a file. */
  readonly source: string;
}

/** `waiting` says that it has used up its input, and whether the REPL itself wants more or the code being evaluated does. */
export type ReplEvent =
  RunEvent | { readonly kind: "fresh-line" } | { readonly kind: "waiting"; readonly wantsForm: boolean };

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
