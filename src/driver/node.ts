/** Compiles on Node. Passes recur on nesting, so a deep program is tried again on a larger stack. */
import { perform, type Job, type Message, type Outcome, type Progress } from "./node-job.js";
import { tooDeep, WORKER_STACK_MB } from "./too-deep.js";

export async function runJob(job: Job, onProgress?: Progress): Promise<Outcome> {
  let outcome = await perform(job, onProgress);
  if (outcome === "overflow") outcome = await performInWorker(job, onProgress);
  if (outcome !== "overflow") return outcome;
  return { diagnostics: [tooDeep(job.options.filename ?? "<input>", job.source)], reads: new Map() };
}

async function performInWorker(job: Job, onProgress: Progress): Promise<Outcome | "overflow"> {
  const { Worker } = await import("node:worker_threads");
  // The path also holds from the command line's bundle.
  const worker = new Worker(new URL("../driver/node-worker.js", import.meta.url), {
    workerData: job,
    resourceLimits: { stackSizeMb: WORKER_STACK_MB },
    // The embedder's own flags, such as --input-type, may not suit a worker.
    execArgv: [],
  });
  return new Promise((resolve, reject) => {
    worker.on("message", (message: Message) => {
      if ("pass" in message) onProgress?.(message.pass);
      else resolve(message.outcome);
    });
    worker.on("error", reject);
    worker.on("exit", (status) => reject(new Error(`the compiler's worker ended with status ${status}`)));
  });
}
