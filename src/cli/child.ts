/** Runs a module in a process of its own, so that the command outlives it and can stop it. */
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Failure, reasonOf, STATUS } from "./failure.js";
import type { Invocation } from "./run-module.js";

export interface ChildOptions {
  /** Stops the program. */
  readonly signal?: AbortSignal | undefined;
  readonly env?: Record<string, string>;
  readonly stdin?: "inherit" | "ignore";
}

/** The status by which a shell tells that a signal ended a process. */
const statusOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

let scratch: string | undefined;

/** A path in a private folder, which goes when the command ends, even by a signal. */
export function scratchPath(name: string): string {
  if (scratch === undefined) {
    try {
      scratch = mkdtempSync(join(tmpdir(), "schwa-"));
    } catch (error) {
      throw new Failure(`cannot make a folder in ${tmpdir()}: ${reasonOf(error)}`, STATUS.failure);
    }
    const folder = scratch;
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
      process.on(signal, () => process.exit(statusOf(signal)));
  }
  return join(scratch, name);
}

/** Resolves to the exit status. */
export function runInChild(
  wasm: Uint8Array,
  invocation: Invocation,
  options: ChildOptions = {},
): Promise<number> {
  const { signal, env, stdin = "inherit" } = options;
  if (signal?.aborted) return Promise.resolve(statusOf("SIGKILL"));
  const path = scratchPath("program.wasm");
  writeFileSync(path, wasm);
  // The path also holds from the command line's bundle.
  const entry = fileURLToPath(new URL("../cli/child-main.js", import.meta.url));
  const child = spawn(process.execPath, [entry, path, JSON.stringify(invocation)], {
    stdio: [stdin, "inherit", "inherit"],
    env: { ...process.env, ...env },
  });
  const stop = (): void => void child.kill("SIGKILL");
  process.on("exit", stop);
  signal?.addEventListener("abort", stop);
  return new Promise<number>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status, ended) => resolve(status ?? statusOf(ended ?? "SIGKILL")));
  }).finally(() => {
    process.off("exit", stop);
    signal?.removeEventListener("abort", stop);
  });
}
