/** Real directories as preopens: with a native program's reach, or confined. */
import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { isAbsolute, join, sep } from "node:path";
import { SystemError, type Folder, type OpenMode } from "../system.js";
import { fileStream, regularFileStream, typeOf } from "./streams.js";
import { systemCall } from "./system-call.js";

/** As on Linux. */
const MAX_LINKS = 40;

/** Made once, because programs ask for missing files all the time, and a stack trace costs more than the asking. */
const NO_SUCH_FILE = new SystemError("ENOENT");

/** `follow` says whether a link at the end of the result is still to be followed. */
type Locate = (path: string, follow: boolean) => { path: string; follow: boolean };

function openFlags(mode: OpenMode, follow: boolean): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NOFOLLOW } = constants;
  return (
    (mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY) |
    (mode.create ? O_CREAT : 0) |
    (mode.exclusive ? O_EXCL : 0) |
    (mode.truncate ? O_TRUNC : 0) |
    (mode.append ? O_APPEND : 0) |
    (follow ? 0 : O_NOFOLLOW)
  );
}

/** Opens the pipe or the terminal of `fd` again, without blocking, if the path still leads to it. */
function openUnblocked(path: string, follow: boolean, fd: number): number | undefined {
  const { O_RDONLY, O_NONBLOCK, O_NOCTTY, O_NOFOLLOW } = constants;
  const second = openSync(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | (follow ? 0 : O_NOFOLLOW));
  const [before, now] = [fstatSync(fd), fstatSync(second)];
  if (before.dev === now.dev && before.ino === now.ino) return second;
  closeSync(second);
  return undefined;
}

function folder(locate: Locate): Folder {
  return {
    open: (name, mode) =>
      systemCall(() => {
        const { path, follow } = locate(name, mode.follow);
        const fd = openSync(path, openFlags(mode, follow));
        const reopen = mode.read ? () => openUnblocked(path, follow, fd) : undefined;
        const stats = fstatSync(fd);
        if (stats.isFile()) return regularFileStream(fd, mode);
        if (!stats.isDirectory()) return fileStream(fd, reopen, mode.write);
        closeSync(fd);
        throw new SystemError("EISDIR");
      }),
    status: (name, wantsTarget) =>
      systemCall(() => {
        const { path, follow } = locate(name, wantsTarget);
        const stats = (follow ? statSync : lstatSync)(path, { bigint: true, throwIfNoEntry: false });
        if (stats === undefined) throw NO_SUCH_FILE;
        return {
          type: typeOf(stats),
          device: stats.dev,
          inode: stats.ino,
          links: stats.nlink,
          size: stats.size,
          accessed: stats.atimeNs,
          modified: stats.mtimeNs,
          changed: stats.ctimeNs,
        };
      }),
    unlink: (name) => systemCall(() => unlinkSync(locate(name, false).path)),
  };
}

/** Leaves paths to the operating system, so `..` and links lead wherever they would for any program. */
export function openFolder(root: "." | "/"): Folder {
  return folder((path, follow) => ({ path: root === "." || isAbsolute(path) ? path : root + path, follow }));
}

/** A directory that no path leads out of, by `..` or by a symbolic link. Throws if there is none. */
export function confinedFolder(directory: string): Folder {
  const root = realpathSync(directory);
  if (!statSync(root).isDirectory()) throw new SystemError("ENOTDIR");
  const confined = folder((path, follow) => ({ path: resolveWithin(root, path, follow), follow: false }));
  return { ...confined, backslashes: sep === "\\" };
}

const componentsOf = (path: string): string[] => path.split(sep === "/" ? "/" : /[/\\]/);

/** Walks one component at a time and expands links itself, so it never even looks outside the root. */
function resolveWithin(root: string, path: string, follow: boolean): string {
  if (isAbsolute(path)) throw new SystemError("ENOTCAPABLE");
  const rootPrefix = join(root, sep);
  const pending = componentsOf(path).reverse();
  let reached: string[] = [];
  let links = 0;
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === "" || name === ".") continue;
    if (name === "..") {
      if (reached.pop() === undefined) throw new SystemError("ENOTCAPABLE");
      continue;
    }
    const isLast = pending.length === 0;
    const here = join(root, ...reached, name);
    const stats = lstatSync(here, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink() && (follow || !isLast)) {
      if (++links > MAX_LINKS) throw new SystemError("ELOOP");
      let target = readlinkSync(here);
      if (isAbsolute(target)) {
        if (!(target + sep).startsWith(rootPrefix)) throw new SystemError("ENOTCAPABLE");
        [target, reached] = [target.slice(rootPrefix.length), []];
      }
      pending.push(...componentsOf(target).reverse());
    } else if (isLast || stats?.isDirectory()) reached.push(name);
    else throw new SystemError(stats === undefined ? "ENOENT" : "ENOTDIR");
  }
  return join(root, ...reached);
}
