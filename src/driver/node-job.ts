/** One compilation on Node, as data that can be sent to a worker. */
import { CompileError, type Diagnostic } from "../base/diagnostics.js";
import { checkWith, compileWith, type CompileResult } from "./compile.js";
import { isGranted, nodeFiles, type Reads } from "./node-files.js";
import type { CompileOptions } from "./options.js";
import { isStackOverflow } from "./too-deep.js";

export interface Job {
  readonly task: "compile" | "check";
  readonly source: string | Uint8Array;
  readonly options: Omit<CompileOptions, "onProgress">;
  /** If the program is to run in a sandbox, the folders that it is granted. */
  readonly granted?: readonly string[];
}

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after a check, or a compilation with errors. */
  readonly result?: CompileResult;
  readonly reads: Reads;
}

export type Progress = CompileOptions["onProgress"];

/** What the worker posts: any number of passes, then one of the others. */
export type Message = { pass: string } | { outcome: Outcome | "overflow" };

export async function perform(job: Job, onProgress: Progress): Promise<Outcome | "overflow"> {
  const reads: Reads = new Map();
  const { granted } = job;
  const mayRead = granted && ((path: string) => isGranted(path, granted));
  const [files, options] = [nodeFiles(reads), { ...job.options, onProgress, mayRead }];
  try {
    if (job.task === "check") return { diagnostics: await checkWith(files, job.source, options), reads };
    const result = await compileWith(files, job.source, options);
    return { diagnostics: result.diagnostics, result, reads };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics, reads };
    if (isStackOverflow(error)) return "overflow";
    throw error;
  }
}
