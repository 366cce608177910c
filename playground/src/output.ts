/** The output pane. Whatever a program prints is only ever a text node. */
import type { Position } from "../../src/base/span.js";
import { FILENAME, type StreamName } from "./protocol.js";

const PLACE = new RegExp(String.raw`(${FILENAME.replace(".", "\\.")}:[1-9]\d*:[1-9]\d*)`);

/** The REPL also shows what was typed. */
type Voice = StreamName | "typed";

export class Output {
  private pending: { stream: Voice; text: string }[] = [];
  /** Who wrote the last line, if it is unfinished. */
  private unfinished: Voice | undefined;

  constructor(
    private readonly pane: HTMLElement,
    private readonly goTo: (position: Position) => void,
  ) {}

  clear(): void {
    this.pending = [];
    this.unfinished = undefined;
    this.pane.replaceChildren();
  }

  freshLine(): void {
    if (this.unfinished !== undefined) this.print(this.unfinished, "\n");
  }

  /** Text is gathered until the next frame, so that a fast printer costs one layout a frame. */
  print(stream: Voice, text: string): void {
    if (text === "") return;
    if (stream === "stderr" && this.unfinished === "stdout") this.freshLine();
    this.unfinished = text.endsWith("\n") ? undefined : stream;
    const last = this.pending.at(-1);
    if (last === undefined) requestAnimationFrame(() => this.flush());
    if (last?.stream === stream) last.text += text;
    else this.pending.push({ stream, text });
  }

  flush(): void {
    const { pane } = this;
    const isAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 2;
    for (const { stream, text } of this.pending.splice(0)) {
      pane.append(stream === "stdout" ? text : this.marked(stream, text));
    }
    if (isAtEnd) pane.scrollTop = pane.scrollHeight;
  }

  /** Each place in the source becomes a button that goes there. */
  private marked(className: Voice, text: string): HTMLElement {
    const span = Object.assign(document.createElement("span"), { className });
    text.split(PLACE).forEach((piece, i) => span.append(i % 2 === 0 ? piece : this.link(piece)));
    return span;
  }

  private link(place: string): HTMLElement {
    const [, line, column] = place.split(":").map(Number);
    const onclick = (): void => this.goTo({ line, column });
    return Object.assign(document.createElement("button"), { textContent: place, onclick });
  }
}
