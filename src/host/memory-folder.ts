/** Files that live in memory, for a browser or a test. */
import { SystemError, type FileStatus, type Folder, type OpenMode, type Stream } from "./system.js";

/** A write at a far position must not ask for an array that no engine can make. */
const MAX_FILE_BYTES = 2 ** 31;

export interface MemoryFolder extends Folder {
  /** Each file by its path, such as `"data/input.txt"`. The program and the host may both change it. */
  readonly files: Map<string, Uint8Array>;
}

/** A directory exists as long as there is a file in it, and writing a file makes those on its path. */
export function memoryFolder(initial: Readonly<Record<string, string | Uint8Array>> = {}): MemoryFolder {
  const files = new Map<string, Uint8Array>();
  for (const [path, content] of Object.entries(initial)) {
    if (typeof content !== "string" && !(content instanceof Uint8Array)) {
      throw new TypeError(`the content of ${JSON.stringify(path)} must be a string or a Uint8Array`);
    }
    files.set(normalize(path), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }

  const isDirectory = (name: string): boolean =>
    name === "" || (!files.has(name) && [...files.keys()].some((other) => other.startsWith(`${name}/`)));

  function fileNamed(path: string): string {
    const name = normalize(path);
    if (isDirectory(name)) throw new SystemError("EISDIR");
    for (let end = name.indexOf("/"); end >= 0; end = name.indexOf("/", end + 1)) {
      if (files.has(name.slice(0, end))) throw new SystemError("ENOTDIR");
    }
    return name;
  }

  return {
    files,
    open: (path, mode) => openFile(files, fileNamed(path), mode),
    status(path): FileStatus {
      const name = normalize(path);
      const type = isDirectory(name) ? "directory" : "file";
      if (type === "file" && !files.has(name)) throw new SystemError("ENOENT");
      const size = BigInt(files.get(name)?.length ?? 0);
      return { type, size, links: 1n, device: 0n, inode: 0n, accessed: 0n, modified: 0n, changed: 0n };
    },
    unlink(path) {
      if (!files.delete(fileNamed(path))) throw new SystemError("ENOENT");
    },
  };
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.pop() === undefined) throw new SystemError("ENOTCAPABLE");
    if (!["", ".", ".."].includes(part)) parts.push(part);
  }
  return parts.join("/");
}

function openFile(files: Map<string, Uint8Array>, name: string, mode: OpenMode): Stream {
  if (files.has(name) && mode.create && mode.exclusive) throw new SystemError("EEXIST");
  if (!files.has(name) && !mode.create) throw new SystemError("ENOENT");
  if (!files.has(name) || mode.truncate) files.set(name, new Uint8Array());
  let content: Uint8Array = new Uint8Array();
  /** The buffer that this stream writes into, which has room to spare. */
  let room = new Uint8Array();
  let position = 0;
  /** A file that is deleted stays readable and writable through the streams that have it open. */
  const refresh = (): Uint8Array => (content = files.get(name) ?? content);
  refresh();

  function read(into: Uint8Array): number {
    const chunk = refresh().subarray(position, position + into.length);
    into.set(chunk);
    position += chunk.length;
    return chunk.length;
  }

  function write(bytes: Uint8Array): number {
    const { length, buffer } = refresh();
    if (mode.append) position = length;
    const size = Math.max(length, position + bytes.length);
    if (size > MAX_FILE_BYTES) throw new SystemError("EFBIG");
    if (buffer !== room.buffer || size > room.length) {
      room = new Uint8Array(2 * size);
      room.set(content);
    }
    room.set(bytes, position);
    position += bytes.length;
    content = room.subarray(0, size);
    if (files.has(name)) files.set(name, content);
    return bytes.length;
  }

  const moves = { tell: () => position, seek: (to: number) => void (position = to) };
  return { type: () => "file", ...moves, ...(mode.read && { read }), ...(mode.write && { write }) };
}
