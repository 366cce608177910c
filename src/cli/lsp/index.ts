/** `schwa lsp`. The server runs on a thread with a large stack, since the expander recurs on nesting. */
import { Worker } from "node:worker_threads";
import { WORKER_STACK_MB } from "../../driver/too-deep.js";
import type { SourceOptions } from "../../analysis/workspace.js";
import type { CompileFlags } from "../compiling.js";
import { STATUS } from "../failure.js";

/** Large enough that most of what one check allocates is never copied. */
const YOUNG_GENERATION_MB = 192;

/** Resolves to the exit status. */
export function serve({ include: includePaths, feature: features, standard }: CompileFlags): Promise<number> {
  const workerData: SourceOptions = { includePaths, features, standard };
  // The path holds from the command line's bundle.
  const worker = new Worker(new URL("../cli/lsp/server.js", import.meta.url), {
    workerData,
    stdin: true,
    execArgv: [],
    resourceLimits: { stackSizeMb: WORKER_STACK_MB, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  if (worker.stdin) process.stdin.pipe(worker.stdin);
  return new Promise((resolve, reject) => {
    // An editor that has gone cannot be told anything.
    process.stdout.on("error", () => resolve(STATUS.failure));
    worker.on("error", reject);
    worker.on("exit", resolve);
  });
}
