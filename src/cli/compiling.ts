/** How the commands reach the compiler, which is loaded only when there is something to compile. */
import type { Diagnostic } from "../base/diagnostics.js";
import type { Job, Outcome } from "../driver/node-job.js";
import { isWasm } from "../host/module.js";
import { tuneForCompiling } from "./engine.js";
import { Failure, STATUS } from "./failure.js";
import { ProgressLine } from "./progress.js";
import { wantsColor } from "./color.js";
import { printError } from "./terminal.js";
import type { Round } from "./watch.js";

export type CompileFlags = Omit<Job["options"], "filename" | "includePaths" | "features"> & {
  include?: string[];
  feature?: string[];
};

export function jobOf(task: Job["task"], file: string, source: Uint8Array, flags: CompileFlags): Job {
  if (isWasm(source)) throw new Failure(`${file} is a compiled module, not Scheme source`, STATUS.usage);
  const { include: includePaths, feature: features, ...rest } = flags;
  return { task, source, options: { filename: file, includePaths, features, ...rest } };
}

export async function perform(job: Job, round?: Round): Promise<Outcome> {
  const progress = new ProgressLine();
  try {
    const { runJob } = await import("../driver/node.js");
    // A watcher lives long enough for V8's own settings to pay.
    const retune = round ? undefined : tuneForCompiling();
    const outcome = await runJob(job, (pass) => {
      retune?.();
      progress.show(pass);
    });
    round?.depend(outcome.reads);
    return outcome;
  } finally {
    progress.clear();
  }
}

/** Returns what it printed. */
export async function show(diagnostics: readonly Diagnostic[]): Promise<string> {
  if (diagnostics.length === 0) return "";
  const { renderDiagnostics } = await import("./render.js");
  const text = renderDiagnostics(diagnostics, wantsColor(2));
  printError(text);
  return text;
}

/** Gives a job's module, from the cache if it may, and shows its diagnostics. Gives nothing if it has errors. */
export async function compileToRun(
  job: Job,
  useCache: boolean,
  round?: Round,
): Promise<Uint8Array | undefined> {
  const slot = useCache ? new (await import("./cache.js")).CacheSlot(job, wantsColor(2)) : undefined;
  const entry = slot?.load(round?.readIfPresent);
  if (entry !== undefined) {
    printError(entry.warnings);
    return entry.wasm;
  }
  const { result, diagnostics, reads } = await perform(job, round);
  const warnings = await show(diagnostics);
  if (result !== undefined) slot?.store({ wasm: result.wasm, warnings }, reads);
  return result?.wasm;
}
