/** The REPL beside the output. Its worker starts at the first entry, and again after Stop. */
import { isUnfinished } from "../../src/reader/index.js";
import type { Output } from "./output.js";
import { page, showStatus, type Tone } from "./page.js";
import { FILENAME, type ReplEvent, type ReplRequest } from "./protocol.js";

export class ReplPane {
  isBusy = false;
  private worker: Worker | undefined;
  /** False while the code being evaluated reads its own input. */
  private wantsForm = true;
  private readonly history: string[] = [];
  private recalled = 0;

  /** `onChange` hears whenever `isBusy` may have changed. */
  constructor(
    private readonly output: Output,
    private readonly source: () => string,
    private readonly onChange: () => void,
  ) {
    page.replInput.onkeydown = (event) => this.press(event);
    page.replLoad.onclick = () => this.send(`(load "${FILENAME}")`);
  }

  stop(): void {
    if (this.isBusy) this.end("warning", "Stopped; the definitions are gone");
  }

  private press(event: KeyboardEvent): void {
    const box = page.replInput;
    const { value } = box;
    const { key, shiftKey, ctrlKey, metaKey, isComposing } = event;
    if (shiftKey || ctrlKey || metaKey || isComposing) return;
    if (key === "Enter" && !(this.wantsForm && isUnfinished(value))) {
      if (value.trim() !== "") this.history.push(value);
      this.recalled = this.history.length;
      box.value = "";
      this.send(value);
    } else if (key === "ArrowUp" && !value.slice(0, box.selectionStart).includes("\n") && this.recalled > 0) {
      // What has been typed comes back at the end of the history.
      if (this.recalled === this.history.length) box.dataset.typed = value;
      box.value = this.history[--this.recalled];
    } else if (
      key === "ArrowDown" &&
      !value.slice(box.selectionEnd).includes("\n") &&
      this.recalled < this.history.length
    ) {
      box.value = this.history[++this.recalled] ?? box.dataset.typed;
    } else {
      return;
    }
    event.preventDefault();
  }

  private send(entry: string): void {
    if (this.wantsForm) this.output.freshLine();
    this.output.print("typed", `${this.wantsForm ? "> " : ""}${entry}\n`);
    this.worker ??= this.start();
    this.worker.postMessage({ input: `${entry}\n`, source: this.source() } satisfies ReplRequest);
    this.show(true, "busy", "Evaluating…");
  }

  private start(): Worker {
    const worker = new Worker(new URL("repl-worker.ts", import.meta.url), { type: "module" });
    worker.onerror = ({ message }) => this.end("error", `Stopped: ${message ?? "cannot download the REPL"}`);
    worker.onmessage = ({ data }: MessageEvent<ReplEvent>) => {
      if ("text" in data) this.output.print(data.kind, data.text);
      else if (data.kind === "fresh-line") this.output.freshLine();
      else if (data.kind === "exit")
        this.end("warning", `Exited with status ${data.status}; the definitions are gone`);
      else if (data.kind === "failure") this.end("error", `Stopped: ${data.message}`);
      else {
        this.wantsForm = data.wantsForm;
        this.show(!data.wantsForm, "success", data.wantsForm ? "Ready" : "Waiting for input");
      }
    };
    return worker;
  }

  private end(tone: Tone, text: string): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.wantsForm = true;
    this.show(false, tone, text);
  }

  private show(isBusy: boolean, tone: Tone, text: string): void {
    this.isBusy = isBusy;
    this.output.flush();
    showStatus(page.replStatus, tone, text);
    this.onChange();
  }
}
