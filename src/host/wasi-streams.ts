/** The part of WASI preview 1 that a module without folders needs, over any `System`. */
import { Exit } from "./errors.js";
import { EVENT_BYTES, poll, SUBSCRIPTION_BYTES } from "./poll.js";
import { ERRNO, SystemError, type FileType, type Folder, type Stream, type System } from "./system.js";

export const WASI_MODULE = "wasi_snapshot_preview1";

export const FILE_TYPES: Record<FileType, number> = {
  other: 0,
  terminal: 2,
  directory: 3,
  file: 4,
  symlink: 7,
};
export const RIGHTS = { read: 1n << 1n, write: 1n << 6n, all: (1n << 30n) - 1n };
const WHENCE = { start: 0, current: 1 };
const CLOCKS = { realtime: 0, count: 4 };
const IOVEC_BYTES = 8;
const FDSTAT_BYTES = 24;
/** The most that `getRandomValues` fills in one call. */
const RANDOM_CHUNK = 65536;

/** The calls that need a folder. Where there is none, no descriptor is one. */
const FOLDER_CALLS =
  `fd_prestat_get fd_prestat_dir_name fd_readdir path_open path_filestat_get path_unlink_file
path_create_directory path_remove_directory path_rename`.split(/\s/);

/** The descriptor of a directory. Only a preopened one has a name, and only one that the module opened has entries. */
export interface Directory {
  readonly folder: Folder;
  readonly name?: Uint8Array;
  readonly entries?: readonly string[];
}

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The state of one run: its open descriptors. */
export class StreamWasi {
  /** Set it once the module is instantiated. */
  memory: WebAssembly.Memory | undefined;
  protected readonly descriptors: (Stream | Directory | undefined)[];

  constructor(readonly system: System) {
    this.descriptors = [...system.stdio];
  }

  imports(): WebAssembly.ModuleImports {
    const argv = (): readonly string[] => this.system.argv;
    const environment = (): string[] =>
      Object.entries(this.system.env).flatMap(([name, value]) =>
        value === undefined ? [] : `${name}=${value}`,
      );
    return {
      ...Object.fromEntries(FOLDER_CALLS.map((name) => [name, () => ERRNO.EBADF])),
      args_sizes_get: call((count: number, size: number) => this.measureStrings(argv(), count, size)),
      args_get: call((pointers: number, text: number) => this.storeStrings(argv(), pointers, text)),
      environ_sizes_get: call((count: number, size: number) =>
        this.measureStrings(environment(), count, size),
      ),
      environ_get: call((pointers: number, text: number) => this.storeStrings(environment(), pointers, text)),
      clock_time_get: call(this.readClock.bind(this)),
      random_get: call(this.randomize.bind(this)),
      fd_read: call(this.read.bind(this)),
      fd_write: call(this.write.bind(this)),
      fd_seek: call(this.seek.bind(this)),
      fd_close: call(this.close.bind(this)),
      fd_fdstat_get: call(this.describe.bind(this)),
      poll_oneoff: call(this.poll.bind(this)),
      proc_exit: (status: number): never => {
        throw new Exit(status);
      },
    };
  }

  /** Releases the files that the module left open. */
  closeAll(): void {
    for (let fd = 0; fd < this.descriptors.length; fd++) call(() => this.close(fd))();
  }

  /** Growing the memory detaches its views, so each use makes its own. */
  protected bytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    const buffer = this.memory?.buffer;
    if (buffer === undefined || address + length > buffer.byteLength) throw new SystemError("EFAULT");
    return new Uint8Array(buffer, address, length);
  }

  protected view(address: number, length: number): DataView {
    return new DataView(this.bytes(address, length).buffer, address, length);
  }

  protected storeWord(address: number, value: number): void {
    this.view(address, 4).setUint32(0, value, true);
  }

  protected clearedView(address: number, length: number): DataView {
    this.bytes(address, length).fill(0);
    return this.view(address, length);
  }

  protected descriptor(fd: number): Stream | Directory {
    const descriptor = this.descriptors.at(fd);
    if (descriptor === undefined) throw new SystemError("EBADF");
    return descriptor;
  }

  private stream(fd: number): Stream {
    const descriptor = this.descriptor(fd);
    if ("folder" in descriptor) throw new SystemError("EISDIR");
    return descriptor;
  }

  private measureStrings(strings: readonly string[], countOut: number, sizeOut: number): void {
    const size = strings.reduce((sum, text) => sum + encode(text).length + 1, 0);
    this.storeWord(countOut, strings.length);
    this.storeWord(sizeOut, size);
  }

  private storeStrings(strings: readonly string[], pointers: number, address: number): void {
    strings.forEach((text, i) => {
      const bytes = encode(`${text}\0`);
      this.storeWord(pointers + 4 * i, address);
      this.bytes(address, bytes.length).set(bytes);
      address += bytes.length;
    });
  }

  /** A run has one thread and nothing better to go by, so the CPU clocks are the monotonic one. */
  private readClock(clock: number, _precision: bigint, timeOut: number): void {
    if (clock >= CLOCKS.count) throw new SystemError("EINVAL");
    const nanoseconds =
      clock === CLOCKS.realtime
        ? BigInt(Date.now()) * 1_000_000n
        : BigInt(Math.round(performance.now() * 1e6));
    this.view(timeOut, 8).setBigUint64(0, nanoseconds, true);
  }

  private randomize(address: number, length: number): void {
    const bytes = this.bytes(address, length);
    for (let i = 0; i < length; i += RANDOM_CHUNK)
      crypto.getRandomValues(bytes.subarray(i, i + RANDOM_CHUNK));
  }

  /** The buffers of an iovec array that have any room. */
  private buffers(iovecs: number, count: number): Uint8Array[] {
    const view = this.view(iovecs, count * IOVEC_BYTES);
    const buffers: Uint8Array[] = [];
    for (let at = 0; at < view.byteLength; at += IOVEC_BYTES) {
      const length = view.getUint32(at + 4, true);
      if (length > 0) buffers.push(this.bytes(view.getUint32(at, true), length));
    }
    return buffers;
  }

  /** Fills one buffer at most: a second read might wait for input that the caller doesn't need yet. */
  private read(fd: number, iovecs: number, count: number, countOut: number): void {
    const stream = this.stream(fd);
    if (stream.read === undefined) throw new SystemError("EBADF");
    const buffer = this.buffers(iovecs, count).at(0);
    this.storeWord(countOut, buffer === undefined ? 0 : stream.read(buffer));
  }

  private write(fd: number, iovecs: number, count: number, countOut: number): void {
    const stream = this.stream(fd);
    if (stream.write === undefined) throw new SystemError("EBADF");
    let total = 0;
    for (const buffer of this.buffers(iovecs, count)) {
      const written = stream.write(buffer);
      total += written;
      if (written < buffer.length) break;
    }
    this.storeWord(countOut, total);
  }

  private seek(fd: number, offset: bigint, whence: number, positionOut: number): void {
    const stream = this.stream(fd);
    if (stream.tell === undefined || stream.seek === undefined) throw new SystemError("ESPIPE");
    if (whence !== WHENCE.start && whence !== WHENCE.current) throw new SystemError("ENOTSUP");
    const position = Number(offset) + (whence === WHENCE.current ? stream.tell() : 0);
    if (position < 0 || !Number.isSafeInteger(position)) throw new SystemError("EINVAL");
    stream.seek(position);
    this.view(positionOut, 8).setBigUint64(0, BigInt(position), true);
  }

  private poll(subscriptions: number, eventsOut: number, count: number, countOut: number): void {
    const events = this.view(eventsOut, count * EVENT_BYTES);
    const happened = poll(this.view(subscriptions, count * SUBSCRIPTION_BYTES), events, (fd) =>
      this.stream(fd),
    );
    this.storeWord(countOut, happened);
  }

  private close(fd: number): void {
    const descriptor = this.descriptor(fd);
    this.descriptors[fd] = undefined;
    if (!("folder" in descriptor)) descriptor.close?.();
  }

  private describe(fd: number, fdstatOut: number): void {
    const descriptor = this.descriptor(fd);
    const fdstat = this.clearedView(fdstatOut, FDSTAT_BYTES);
    if ("folder" in descriptor) {
      fdstat.setUint8(0, FILE_TYPES.directory);
      fdstat.setBigUint64(8, RIGHTS.all, true);
      fdstat.setBigUint64(16, RIGHTS.all, true);
    } else {
      fdstat.setUint8(0, FILE_TYPES[descriptor.type()]);
      fdstat.setBigUint64(
        8,
        (descriptor.read ? RIGHTS.read : 0n) | (descriptor.write ? RIGHTS.write : 0n),
        true,
      );
    }
  }
}

/** Makes an import: its i32 arguments are unsigned, and its result is an error number. */
export function call<Args extends (number | bigint)[]>(
  body: (...args: Args) => void,
): (...args: Args) => number {
  return (...args) => {
    try {
      body(...(args.map((arg) => (typeof arg === "number" ? arg >>> 0 : arg)) as Args));
      return 0;
    } catch (error) {
      if (error instanceof SystemError) return ERRNO[error.code];
      throw error;
    }
  };
}
