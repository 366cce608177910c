/** The page's side of runner-worker.ts. */
import type { Ending, RunEvent, RunRequest, StreamName } from "./protocol.js";

/** Runs a module in a new worker, and gives `undefined` if `signal` stops it first. */
export async function execute(
  request: RunRequest,
  print: (stream: StreamName, text: string) => void,
  signal: AbortSignal,
): Promise<Ending | undefined> {
  const worker = new Worker(new URL("runner-worker.ts", import.meta.url), { type: "module" });
  const ending = await new Promise<Ending | undefined>((resolve) => {
    signal.addEventListener("abort", () => resolve(undefined));
    worker.onerror = ({ message = "cannot download the program's worker" }) =>
      resolve({ kind: "failure", message });
    worker.onmessage = ({ data }: MessageEvent<RunEvent>) => {
      if ("text" in data) print(data.kind, data.text);
      else resolve(data);
    };
    worker.postMessage(request);
  });
  worker.onmessage = null;
  worker.terminate();
  return ending;
}
