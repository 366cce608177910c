/** Blocking reads and writes on the process's own file descriptors. */
import { closeSync, fstatSync, readSync, writeSync, type BigIntStats, type Stats } from "node:fs";
import { createRequire } from "node:module";
import type { WriteStream } from "node:tty";
import { SystemError, type FileType, type OpenMode, type Stream, type System } from "../system.js";
import { readAhead, type Input } from "./read-ahead.js";
import { systemCall } from "./system-call.js";

/** Node refuses a transfer of 2 GiB or more. */
const MAX_TRANSFER = 2 ** 30;

export function typeOf(stats: Stats | BigIntStats): FileType {
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  return stats.isSymbolicLink() ? "symlink" : "other";
}

/** It brings in all of networking, so it is loaded only for a device that might be a terminal. */
const tty = () => createRequire(process.execPath)("node:tty") as typeof import("node:tty");

function typeOfDescriptor(fd: number): FileType {
  const stats = systemCall(() => fstatSync(fd));
  if (!stats.isCharacterDevice()) return typeOf(stats);
  return tty().isatty(fd) ? "terminal" : "other";
}

function readOnce(fd: number, into: Uint8Array): number {
  try {
    return readSync(fd, into, 0, Math.min(into.length, MAX_TRANSFER), null);
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
    throw error;
  }
}

const consoles = new Map<number, WriteStream | undefined>();

/**
 * A Windows console takes plain bytes to be in its code page. Node's terminal streams hand it UTF-16 instead,
 * and do so before `write` returns. Unlike `process.stdout`, one of our own does that in a worker too.
 */
function windowsConsole(fd: number): WriteStream | undefined {
  if (process.platform !== "win32" || fd > 2) return undefined;
  if (!consoles.has(fd)) {
    consoles.set(fd, typeOfDescriptor(fd) === "terminal" ? new (tty().WriteStream)(fd) : undefined);
  }
  return consoles.get(fd);
}

function write(fd: number, bytes: Uint8Array): number {
  const terminal = windowsConsole(fd);
  if (terminal === undefined)
    return systemCall(() => writeSync(fd, bytes, 0, Math.min(bytes.length, MAX_TRANSFER)));
  terminal.write(Buffer.from(bytes));
  return bytes.length;
}

export function writeFully(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += write(fd, bytes.subarray(done));
}

export function printError(text: string): void {
  try {
    writeFully(2, Buffer.from(text));
  } catch (error) {
    // There is nowhere left to report it.
    if (!(error instanceof SystemError)) throw error;
  }
}

type Transfer = (fd: number, bytes: Uint8Array, offset: number, length: number, position: number) => number;

/** Gives a non-blocking descriptor for the same input, if one can be had. */
type Unblock = () => number | undefined;

/** Input from a descriptor. `unblock` is called when a pipe, a socket or a terminal is first asked if it is ready. */
function input(fd: number, unblock: Unblock): Pick<Stream, "read" | "ready" | "close"> {
  let unblocked: number | undefined;
  let ahead: Input | undefined;
  const read = (into: Uint8Array): number => systemCall(() => readOnce(fd, into));
  const start = (): Input => {
    const stats = systemCall(() => fstatSync(fd));
    const isTerminal = typeOfDescriptor(fd) === "terminal";
    const mayWait = isTerminal || stats.isFIFO() || stats.isSocket();
    // Windows has no non-blocking reads.
    const probe = (unblocked = mayWait && process.platform !== "win32" ? systemCall(unblock) : undefined);
    return probe === undefined
      ? { read, ready: () => !isTerminal }
      : readAhead(read, (into) => readOnce(probe, into));
  };
  return {
    read: (into) => (ahead?.read ?? read)(into),
    ready: (milliseconds) => (ahead ??= start()).ready(milliseconds),
    close() {
      if (unblocked !== undefined) closeSync(unblocked);
    },
  };
}

/** The file is readable if it comes with a way to open it again without blocking. */
export function fileStream(fd: number, reopen: Unblock | undefined, writable: boolean): Stream {
  const reader = reopen && input(fd, reopen);
  return {
    ...reader,
    type: () => typeOfDescriptor(fd),
    write: writable ? (bytes) => write(fd, bytes) : undefined,
    close: () =>
      systemCall(() => {
        reader?.close?.();
        closeSync(fd);
      }),
  };
}

/** A regular file that was just opened. Node cannot move a descriptor, so each transfer names its position. */
export function regularFileStream(fd: number, mode: OpenMode): Stream {
  let position = 0;
  const transfer = (move: Transfer, bytes: Uint8Array): number => {
    const count = systemCall(() => move(fd, bytes, 0, Math.min(bytes.length, MAX_TRANSFER), position));
    position += count;
    return count;
  };
  const write = (bytes: Uint8Array): number => {
    if (mode.append) position = systemCall(() => fstatSync(fd).size);
    return transfer(writeSync, bytes);
  };
  return {
    type: () => "file",
    read: mode.read ? (into) => transfer(readSync, into) : undefined,
    write: mode.write ? write : undefined,
    tell: () => position,
    seek: (to) => void (position = to),
    close: () => systemCall(() => closeSync(fd)),
  };
}

/**
 * These go by number, because merely touching `process.stdin` or `process.stdout` makes a pipe or a terminal
 * non-blocking until the process ends. That is left until it is wanted. In a worker `process.stdin` has no
 * descriptor. The streams belong to the process, so a module that closes one only loses its own use of it.
 */
export function standardStreams(): System["stdio"] {
  const borrowed = (stream: Stream): Stream => ({ ...stream, close: undefined });
  return [
    borrowed(fileStream(0, () => process.stdin.fd, false)),
    borrowed(fileStream(1, undefined, true)),
    borrowed(fileStream(2, undefined, true)),
  ];
}
