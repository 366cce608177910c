// Scratch folders and child processes.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/cli/schwa.cjs");

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "schwa-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds the given files, and is removed when the tests end. */
export function folder(files: Record<string, string | Uint8Array> = {}): string {
  const root = mkdtempSync(join(scratch, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export interface ExecOptions {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
  seconds?: number;
}

export interface Result {
  /** The exit status, the signal that ended the process, or "timed out". */
  status: number | string;
  stdout: string;
  stderr: string;
}

/** Far above what any test prints, and reached in a moment by one that loops. */
const MAX_OUTPUT = 64 * 2 ** 20;

export function exec(command: string, args: string[], options: ExecOptions = {}): Promise<Result> {
  const { cwd = folder(), input = "", env, seconds = 120 } = options;
  const child = spawn(command, args, {
    cwd,
    env: {
      ...process.env,
      SCHWA_CACHE_DIR: join(scratch, "cache"),
      FORCE_COLOR: undefined,
      NO_COLOR: undefined,
      ...env,
    },
  });
  let stopped: string | undefined;
  const stop = (reason: string) => {
    stopped = reason;
    child.kill("SIGKILL");
  };
  const timer = setTimeout(stop, seconds * 1000, "timed out");
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      if (output[name].length > MAX_OUTPUT) stop("printed too much");
      else output[name] += text;
    });
  }
  // A program is free to end without reading its input.
  child.stdin.on("error", () => {}).end(input);
  return new Promise<Result>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) =>
      resolve({ status: stopped ?? status ?? String(signal), ...output }),
    );
  }).finally(() => clearTimeout(timer));
}

export const schwa = (args: string[], options?: ExecOptions) =>
  exec(process.execPath, [BIN, ...args], options);

/** Waits for `look` to give something, and fails with `explain`'s text if it never does. */
export async function until<T>(look: () => T | undefined | false | null, explain: () => string): Promise<T> {
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(10)) {
    const found = look();
    if (found) return found;
  }
  throw new Error(explain());
}
