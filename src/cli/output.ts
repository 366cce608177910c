/** Writing results: whole or not at all, and never over a source. */
import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { writeFully } from "../host/node/streams.js";
import { pauses } from "../host/node/system-call.js";
import { SystemError } from "../host/system.js";
import { Failure, reasonOf, STATUS } from "./failure.js";
import { SOURCE_NAME } from "./source-files.js";

const RENAME_PATIENCE_MS = 2000;

/** A reader that has gone away, as `head` does, is no error. */
export function printOutput(content: string | Uint8Array): void {
  try {
    writeFully(1, Buffer.from(content));
  } catch (error) {
    if (error instanceof SystemError && error.code === "EPIPE") return;
    throw new Failure(`cannot write to standard output: ${reasonOf(error)}`, STATUS.failure);
  }
}

/** On Windows a rename fails while another program, such as a virus scanner, has either file open. */
function replace(path: string, temporary: string): void {
  const pause = pauses(process.platform === "win32" ? RENAME_PATIENCE_MS : 0);
  for (;;) {
    try {
      return renameSync(temporary, path);
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (!["EPERM", "EACCES", "EBUSY"].includes(code) || !pause()) throw error;
    }
  }
}

/** Whoever reads the path, even during a crash or a rival write, sees the old content or the new. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = join(dirname(path), `.schwa-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(temporary, content, { flag: "wx", mode });
    if (mode !== undefined) chmodSync(temporary, mode);
    replace(path, temporary);
  } catch (error) {
    if (identityOf(temporary) !== undefined) rmSync(temporary);
    throw error;
  }
}

/** The same for every name of a regular file, links included. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses a path that is one of `sources`, or an existing file that is named like Scheme source. */
export function checkDestination(path: string, sources: Iterable<string>): void {
  const identity = identityOf(path);
  if (identity === undefined) return;
  if (
    SOURCE_NAME.test(realpathSync(path)) ||
    [...sources].some((source) => identityOf(source) === identity)
  ) {
    throw new Failure(
      `will not overwrite the source file ${path}; choose another name with -o`,
      STATUS.usage,
    );
  }
}

/** The path `-` is standard output. An edit keeps the file's permissions, and obeys them. */
export function writeOutput(path: string, content: string | Uint8Array, { isEdit = false } = {}): void {
  if (path === "-") return printOutput(content);
  try {
    if (isEdit) accessSync(path, constants.W_OK);
    const mode = isEdit ? statSync(path).mode : undefined;
    // Renaming would replace a link or a device, such as /dev/null, instead of writing to it.
    if (identityOf(path) !== undefined) writeAtomically(realpathSync(path), content, mode);
    else if (lstatSync(path, { throwIfNoEntry: false }) === undefined) writeAtomically(path, content);
    else writeFileSync(path, content);
  } catch (error) {
    throw new Failure(`cannot write ${path}: ${reasonOf(error)}`, STATUS.failure);
  }
}
