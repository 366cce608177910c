/** One instance of the evaluator's module, and the little that it sees of the world: files to read, and the clock. */
import type { Datum } from "../base/datum.js";
import type { Files } from "../base/files.js";
import { consoleStream, inputStream } from "../host/streams.js";
import { SystemError, type Folder, type Stream } from "../host/system.js";
import { Exit } from "../host/errors.js";
import { Wasi, WASI_MODULE } from "../host/wasi.js";
import { Wire, type Value } from "./wire.js";

export const EVALUATOR_ASSET = "evaluator.wasm";
export const EVALUATOR_SOURCE = `
  (define-library (evaluator)
    (import (schwa wasm) (schwa internal evaluator server))
    (begin (define-wasm-export (serve) void (answer-request))))`;

/** The folder of the file through which messages go. */
const CHANNEL_FOLDER = "/.schwa-evaluator";

/** The module has ended, and takes no more requests. */
export class Ended extends Error {
  constructor(readonly isOutOfMemory: boolean) {
    super("the evaluator has ended");
  }
}

export interface Compiler {
  /** Answers what the evaluator asks in the midst of a request. */
  answer(question: Value[]): Value;
  /** Takes what stands for an object that has crossed for the first time. */
  addObject(datum: Datum): void;
  /** The content of a file that a transformer names. */
  read(path: string): Uint8Array | undefined;
}

export class EvaluatorModule {
  /** Whether what it prints is dropped. */
  isMuted = false;
  /** What the latest request was refused, if anything. */
  refusal: "write" | "input" | undefined;
  private readonly wire = new Wire((datum) => this.compiler.addObject(datum));
  private readonly serve: () => void;
  private readonly printed = consoleStream((line) => console.error(line));
  /** The latest write to standard error is held back, since it may be the runtime's own last words. */
  private lastError: Uint8Array | undefined;
  private incoming: Uint8Array[] = [];
  private outgoing: number[] = [];
  private sent = 0;

  constructor(
    files: Files,
    private readonly compiler: Compiler,
  ) {
    const input: Stream = { type: () => "other", read: () => this.refuse("input") };
    const output = this.stream((bytes) => this.print(bytes));
    const errors = this.stream((bytes) => this.holdError(bytes.slice()));
    const folders = [
      [".", this.folder("")],
      ["/", this.folder("/")],
      [CHANNEL_FOLDER, this.channel()],
    ] as const;
    const wasi = new Wasi({ argv: ["schwa"], env: {}, stdio: [input, output, errors], folders });
    // A build is to be the same each time, so the random bytes are those that were there.
    const imports = { [WASI_MODULE]: { ...wasi.imports(), random_get: () => 0 } };
    const module = new WebAssembly.Module(files.asset(EVALUATOR_ASSET) as Uint8Array<ArrayBuffer>);
    const { exports } = new WebAssembly.Instance(module, imports);
    wasi.memory = exports.memory as WebAssembly.Memory;
    (exports._initialize as () => void)();
    this.serve = exports.serve as () => void;
  }

  request(message: Value[]): Value[] {
    this.refusal = undefined;
    this.send(message);
    try {
      this.serve();
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      const isOutOfMemory = new TextDecoder().decode(this.lastError).includes("out of memory");
      if (!isOutOfMemory) this.holdError(undefined);
      throw new Ended(isOutOfMemory);
    }
    this.holdError(undefined);
    return this.receive();
  }

  private send(message: Value): void {
    this.outgoing = this.wire.encode(message);
    this.sent = 0;
  }

  private receive(): Value[] {
    const chunks = this.incoming.splice(0);
    const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return this.wire.decode(bytes) as Value[];
  }

  private print(bytes: Uint8Array): void {
    if (!this.isMuted) this.printed.write?.(bytes);
  }

  private holdError(bytes: Uint8Array | undefined): void {
    if (this.lastError !== undefined) this.print(this.lastError);
    this.lastError = bytes;
  }

  private refuse(what: "write" | "input"): never {
    this.refusal = what;
    throw new SystemError(what === "write" ? "EROFS" : "EACCES");
  }

  private stream(take: (bytes: Uint8Array) => void): Stream {
    return { type: () => "other", write: (bytes) => (take(bytes), bytes.length) };
  }

  /** The evaluator reads when it wants a request, or the answer to what it has just written. */
  private channel(): Folder {
    const read = (into: Uint8Array): number => {
      if (this.sent === this.outgoing.length) this.send(this.compiler.answer(this.receive()));
      const chunk = this.outgoing.slice(this.sent, this.sent + into.length);
      into.set(chunk);
      this.sent += chunk.length;
      return chunk.length;
    };
    const ends: Stream[] = [
      this.stream((bytes) => this.incoming.push(bytes.slice())),
      { type: () => "other", read },
    ];
    const absent = (): never => {
      throw new SystemError("ENOENT");
    };
    return { open: () => ends.pop() ?? absent(), status: absent, unlink: absent };
  }

  private folder(prefix: string): Folder {
    const contentOf = (path: string): Uint8Array => {
      const bytes = this.compiler.read(prefix + path);
      if (bytes === undefined) throw new SystemError("ENOENT");
      return bytes;
    };
    return {
      open: (path, mode) => (mode.write || mode.create ? this.refuse("write") : inputStream(contentOf(path))),
      status(path) {
        const size = BigInt(contentOf(path).length);
        return {
          type: "file",
          size,
          links: 1n,
          device: 0n,
          inode: 0n,
          accessed: 0n,
          modified: 0n,
          changed: 0n,
        };
      },
      unlink: () => this.refuse("write"),
    };
  }
}
