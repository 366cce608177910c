// Runs a module on this thread, which is much quicker than a process of its own, and stops one that hangs.
import { createContext, Script } from "node:vm";
import { prepareCommand } from "../../dist/host/command.js";
import { inputStream, outputStream } from "../../dist/host/streams.js";
import type { Result } from "./process.js";

const CALL = new Script("action()");
const context = createContext({});

/** Throws if the action takes too long, even if it is inside WebAssembly. */
export function within<T>(seconds: number, action: () => T): T {
  context.action = action;
  return CALL.runInContext(context, { timeout: seconds * 1000 });
}

/** WASI's calls with a clock that jumps ahead in place of each sleep. */
function withoutSleeping(
  calls: WebAssembly.ModuleImports,
  memory: () => DataView,
): WebAssembly.ModuleImports {
  const [TYPE, TIMEOUT] = [8, 24];
  const { clock_time_get, poll_oneoff } = calls as Record<string, (...args: unknown[]) => number>;
  let skipped = 0n;
  return {
    ...calls,
    clock_time_get(clock: number, precision: bigint, out: number) {
      const errno = clock_time_get(clock, precision, out);
      memory().setBigUint64(out, memory().getBigUint64(out, true) + skipped, true);
      return errno;
    },
    poll_oneoff(first: number, ...rest: number[]) {
      if (memory().getUint8(first + TYPE) === 0) {
        skipped += memory().getBigUint64(first + TIMEOUT, true);
        memory().setBigUint64(first + TIMEOUT, 0n, true);
      }
      return poll_oneoff(first, ...rest);
    },
  };
}

/** The module gets no files, and its sleeps take no time. After a trap or a hang, the status is a text that says so. */
export function runInProcess(
  module: WebAssembly.Module,
  input: string | Uint8Array = "",
  seconds = 60,
): Result {
  const chunks: Buffer[][] = [[], []];
  const outputs = chunks.map((each) => outputStream((bytes: Uint8Array) => each.push(Buffer.from(bytes))));
  const system = { argv: ["program"], env: {}, stdio: [inputStream(input), ...outputs], folders: [] };
  const command = prepareCommand(module, system);
  let status: Result["status"];
  try {
    status = within(seconds, () => {
      const memory = () => new DataView((instance.exports.memory as WebAssembly.Memory).buffer);
      const wasi_snapshot_preview1 = withoutSleeping(command.imports.wasi_snapshot_preview1, memory);
      const instance = new WebAssembly.Instance(module, { ...command.imports, wasi_snapshot_preview1 });
      return command.start(instance);
    });
  } catch (error) {
    status = String(error);
  }
  const [stdout, stderr] = chunks.map((each) => Buffer.concat(each).toString());
  return { status, stdout, stderr };
}
