/** What a WASI command sees of the world. Node, a browser or a test plugs its own in. */

/** WASI's error numbers, under their POSIX names. */
export const ERRNO = {
  EACCES: 2,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFAULT: 21,
  EFBIG: 22,
  EILSEQ: 25,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  ENOTSUP: 58,
  ENXIO: 60,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ESPIPE: 70,
  EXDEV: 75,
  ENOTCAPABLE: 76,
} as const;

/** A failure to report to the module. Any other exception ends the run. */
export class SystemError extends Error {
  override readonly name = "SystemError";

  constructor(readonly code: keyof typeof ERRNO) {
    super(code);
  }
}

export type FileType = "file" | "directory" | "terminal" | "symlink" | "other";

/** An open file or a standard stream. The arrays are views of the module's memory: don't keep them. */
export interface Stream {
  type(): FileType;
  /** Waits for at least one byte, and returns how many came. 0 means the end. */
  read?(into: Uint8Array): number;
  /**
   * Whether `read` would return at once, now or within so many milliseconds. Without this method, only a
   * terminal is taken to have nothing ready.
   */
  ready?(milliseconds: number): boolean;
  /** For standard input: nothing if `read` would return at once, or else a promise for when it will. */
  whenReady?(): Promise<void> | undefined;
  /** Returns how many bytes it took, which is at least one. */
  write?(bytes: Uint8Array): number;
  /** Only a stream that has these two can be moved about in. The position counts bytes from the start. */
  tell?(): number;
  seek?(position: number): void;
  close?(): void;
}

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
  readonly append: boolean;
  /** Whether a symbolic link at the end of the path is followed. */
  readonly follow: boolean;
}

/** Times are in nanoseconds since 1970. */
export interface FileStatus {
  readonly type: FileType;
  readonly device: bigint;
  readonly inode: bigint;
  readonly links: bigint;
  readonly size: bigint;
  readonly accessed: bigint;
  readonly modified: bigint;
  readonly changed: bigint;
}

/** A preopened directory. Paths are relative to it, and it decides how far they may reach. */
export interface Folder {
  /** Whether `\` separates the parts of a path as `/` does, which is so on Windows. */
  readonly backslashes?: boolean;
  open(path: string, mode: OpenMode): Stream;
  status(path: string, follow: boolean): FileStatus;
  unlink(path: string): void;
  /** Only `(schwa files)` needs these. `list` gives the names in a directory, in any order. */
  list?(path: string): readonly string[];
  makeDirectory?(path: string): void;
  removeDirectory?(path: string): void;
  /** The new path is one of `target`, which may be this folder or another. */
  rename?(path: string, target: Folder, newPath: string): void;
}

export interface System {
  /** The program's name, then its arguments. */
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdio: readonly [stdin: Stream, stdout: Stream, stderr: Stream];
  /** Each under the name that the module matches paths against. */
  readonly folders: readonly (readonly [name: string, folder: Folder])[];
}
