/** One press of Run: compiling, running, and saying how it ended. */
import type { Compiler } from "./compiler.js";
import type { Output } from "./output.js";
import { page, showStatus, type Tone } from "./page.js";
import { describe, summarize } from "./problems.js";
import type { CompileRequest } from "./protocol.js";
import { execute } from "./runner.js";

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

function offerDownload(wasm?: Uint8Array): void {
  const link = page.download;
  URL.revokeObjectURL(link.href);
  link.hidden = wasm === undefined;
  if (wasm === undefined) return;
  link.href = URL.createObjectURL(new Blob([wasm as Uint8Array<ArrayBuffer>], { type: "application/wasm" }));
  link.textContent = `${link.download}, ${(wasm.length / 1000).toFixed(1)} kB`;
}

export class RunPane {
  private current: AbortController | undefined;

  /** `onChange` hears whenever `isBusy` changes. */
  constructor(
    private readonly compiler: Compiler,
    private readonly output: Output,
    private readonly onChange: () => void,
  ) {}

  get isBusy(): boolean {
    return this.current !== undefined;
  }

  /** Ends any run, and leaves nothing of it. */
  clear(): void {
    this.stop();
    this.output.clear();
    offerDownload();
    delete page.output.dataset.used;
    delete page.status.dataset.tone;
    page.status.textContent = "Ready";
  }

  /** Takes the place of any run that is under way. */
  async start(request: CompileRequest, stdin: string): Promise<void> {
    this.clear();
    const { signal } = (this.current = new AbortController());
    page.output.dataset.used = "";
    this.onChange();

    showStatus(page.status, "busy", "Compiling…");
    const started = performance.now();
    const reply = await this.compiler.ask(request, signal);
    if (reply === undefined) return;
    const compiled = `Compiled in ${duration(performance.now() - started)}`;
    this.output.print("stderr", describe(reply));
    if (reply.result === undefined) return this.finish(...summarize(reply));

    const { wasm } = reply.result;
    offerDownload(wasm);
    showStatus(page.status, "busy", "Running…");
    const ending = await execute({ wasm, stdin }, (stream, text) => this.output.print(stream, text), signal);
    if (ending === undefined) return;
    if (ending.kind === "failure") return this.finish("error", `Stopped: ${ending.message}`);
    if (ending.status !== 0) return this.finish("error", `Exited with status ${ending.status}`);
    this.finish("success", `${compiled}, ran in ${duration(ending.milliseconds)}`);
  }

  stop(): void {
    if (this.current === undefined) return;
    this.current.abort();
    this.compiler.interrupt();
    this.finish("warning", "Stopped");
  }

  private finish(tone: Tone, text: string): void {
    this.current = undefined;
    this.output.flush();
    this.onChange();
    showStatus(page.status, tone, text);
  }
}
