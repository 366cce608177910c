/** The compiler's view of a real file system. */
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Files } from "../base/files.js";
import { MAX_SOURCE_BYTES } from "../base/limits.js";
import { memo } from "../base/maps.js";
import { confinedFolder } from "../host/node/folders.js";
import { packageFolders } from "./node-packages.js";

export const ASSETS = new URL("../assets/", import.meta.url);
export const PACKAGE_ROOT = fileURLToPath(new URL("../..", ASSETS));
const CHUNK_BYTES = 1 << 16;
const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

/** Each path that a compilation asked for, with what it got. */
export type Reads = Map<string, Uint8Array | undefined>;

/** Stops once past the size limit, which the reader then reports: a device may never end. */
export function readSourceFile(path: string): Uint8Array {
  const fd = openSync(path, "r");
  try {
    const chunks: Uint8Array[] = [];
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let total = 0, count = -1; count !== 0 && total <= MAX_SOURCE_BYTES; total += count) {
      count = readSync(fd, buffer);
      chunks.push(buffer.slice(0, count));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(fd);
  }
}

/** A file that is there but cannot be read is an error, never passed over. */
export function readIfPresent(path: string): Uint8Array | undefined {
  try {
    return readSourceFile(path);
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** Reads each file once, so that `reads` is just what the compilation saw. */
export function nodeFiles(reads: Reads = new Map()): Files {
  const read: Files["read"] = (path) => {
    if (!reads.has(path)) reads.set(path, readIfPresent(path));
    return reads.get(path);
  };
  const folders = new Map<string, string[]>();
  return {
    read,
    asset: (name) => readFileSync(new URL(name, ASSETS)),
    packageFolders: (folder) => memo(folders, folder, () => packageFolders(folder, read)),
    pathFrom: (from, to) => relative(dirname(from), to).replaceAll(sep, "/"),
  };
}

/** Whether a program in a sandbox can open this file, by a name that starts with that of a granted folder. */
export function isGranted(path: string, granted: readonly string[]): boolean {
  const partsOf = (name: string): string[] =>
    name.split("/").filter((part, i) => part !== "." && (part !== "" || i === 0));
  const parts = partsOf(path);
  return granted.some((folder) => {
    const prefix = partsOf(folder);
    if (!prefix.every((part, i) => part === parts[i])) return false;
    try {
      return confinedFolder(folder).status(parts.slice(prefix.length).join("/"), true).type === "file";
    } catch {
      return false;
    }
  });
}
