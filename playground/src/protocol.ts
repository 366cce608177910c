/** What the page and its two kinds of worker say to each other. */
import type { Diagnostic } from "../../src/base/diagnostics.js";
import type { CompileResult } from "../../src/driver/compile.js";
import type { CompileOptions } from "../../src/driver/options.js";

/** The name that diagnostics and run-time errors give to the editor's text. */
export const FILENAME = "main.scm";

export interface CompileRequest {
  readonly task: "compile" | "check";
  readonly source: string;
  readonly options?: Pick<CompileOptions, "optimize" | "emit">;
}

export interface CompileReply {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after a check, or a compilation with errors. */
  readonly result?: CompileResult;
  /** Why the compiler itself gave up. It may have stopped inside Binaryen, so its worker is not used again. */
  readonly failure?: string;
}

export interface RunRequest {
  readonly wasm: Uint8Array;
  readonly stdin: string;
}

export type StreamName = "stdout" | "stderr";

export type Ending =
  | { readonly kind: "exit"; readonly status: number; readonly milliseconds: number }
  | { readonly kind: "failure"; readonly message: string };

export type RunEvent = { readonly kind: StreamName; readonly text: string } | Ending;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
