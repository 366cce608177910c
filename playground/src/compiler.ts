/** The page's side of compiler-worker.ts. */
import type { CompileReply, CompileRequest } from "./protocol.js";

export class Compiler {
  private worker: Worker | undefined;
  private latest: Promise<unknown> = Promise.resolve();
  /** Ends the wait for the request that the worker has in hand. */
  private giveUp: (() => void) | undefined;

  /** `onChange` hears whenever `isBusy` changes. */
  constructor(private readonly onChange: () => void = () => {}) {}

  get isBusy(): boolean {
    return this.giveUp !== undefined;
  }

  /**
   * Requests take turns. One that is aborted gives `undefined` at once, and is dropped if it is still waiting.
   * If it has begun it runs on unheard, until `interrupt` is called.
   */
  ask(request: CompileRequest, signal?: AbortSignal): Promise<CompileReply | undefined> {
    return new Promise((resolve) => {
      signal?.addEventListener("abort", () => resolve(undefined));
      this.latest = this.latest.then(async () =>
        resolve(signal?.aborted ? undefined : await this.send(request)),
      );
    });
  }

  /** Ends the worker if it is busy. The next request then pays for loading the compiler again. */
  interrupt(): void {
    this.giveUp?.();
  }

  private async send(request: CompileRequest): Promise<CompileReply | undefined> {
    const worker = (this.worker ??= new Worker(new URL("compiler-worker.ts", import.meta.url), {
      type: "module",
    }));
    const reply = await new Promise<CompileReply | undefined>((resolve) => {
      this.giveUp = () => resolve(undefined);
      this.onChange();
      worker.onmessage = ({ data }: MessageEvent<CompileReply>) => resolve(data);
      // Only an error in the worker's code comes with a message.
      worker.onerror = ({ message }) =>
        resolve({
          diagnostics: [],
          failure: message
            ? { kind: "compiler", reason: message }
            : { kind: "download", reason: "cannot download the compiler" },
        });
      worker.postMessage(request);
    });
    if (reply === undefined || reply.failure !== undefined) {
      worker.terminate();
      this.worker = undefined;
    }
    this.giveUp = undefined;
    this.onChange();
    return reply;
  }
}
