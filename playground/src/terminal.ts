/** A worker's standard output and error, which it posts to the page as they come. */
import type { Stream } from "../../src/host/system.js";
import type { Printed, StreamName } from "./protocol.js";

/** Each message is something that the page must lay out, so endless output would freeze it. */
const MAX_OUTPUT = { bytes: 1_000_000, lines: 20_000 };

/** Unfinished lines are posted too, up to this many and one more for each millisecond. Beyond that they wait for their end. */
const MAX_PIECES = 20_000;

export class Terminal {
  private printed = { bytes: 0, lines: 0, pieces: 0, since: performance.now() };
  private held: Printed | undefined;

  constructor(private readonly post: (event: Printed) => void) {}

  stream(kind: StreamName): Stream {
    const decoder = new TextDecoder();
    const write = (bytes: Uint8Array): number => {
      const { printed } = this;
      if (printed.bytes >= MAX_OUTPUT.bytes || printed.lines >= MAX_OUTPUT.lines)
        throw new Error("too much output");
      if (this.held?.kind !== kind) this.flush();
      const text = decoder.decode(bytes, { stream: true });
      this.held = { kind, text: (this.held?.text ?? "") + text };
      printed.bytes += bytes.length;
      if (text.includes("\n") || printed.pieces < MAX_PIECES + performance.now() - printed.since)
        this.flush();
      return bytes.length;
    };
    return { type: () => "terminal", write };
  }

  flush(): void {
    if (this.held === undefined) return;
    this.printed[this.held.text.includes("\n") ? "lines" : "pieces"]++;
    this.post(this.held);
    this.held = undefined;
  }

  /** Starts the limits afresh. */
  reset(): void {
    this.flush();
    this.printed = { bytes: 0, lines: 0, pieces: 0, since: performance.now() };
  }
}
