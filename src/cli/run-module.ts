/** Runs a compiled module as this process's program. Loads nothing of the compiler. */
import { prepareCommand } from "../host/command.js";
import { SchemeError } from "../host/errors.js";
import { explainRefusal, ModuleError } from "../host/module.js";
import { openFolder } from "../host/node/folders.js";
import { whenIdle } from "../host/node/idle.js";
import { standardStreams } from "../host/node/streams.js";
import type { System } from "../host/system.js";
import { restoreDefaults } from "./engine.js";
import { Failure, STATUS } from "./failure.js";
import { printError } from "./terminal.js";

export interface Invocation {
  readonly file: string;
  readonly args: readonly string[];
  /** If present, the program gets these folders alone, and no environment. */
  readonly sandbox?: System["folders"];
}

/** Returns the exit status. */
export async function runModule(wasm: Uint8Array, { file, args, sandbox }: Invocation): Promise<number> {
  const system: System = {
    argv: [file, ...args],
    env: sandbox ? {} : process.env,
    stdio: standardStreams(),
    folders: sandbox ?? [
      [".", openFolder(".")],
      ["/", openFolder("/")],
    ],
  };
  restoreDefaults();
  try {
    const module = new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
    const command = prepareCommand(module, system);
    const instance = new WebAssembly.Instance(module, command.imports);
    if (!command.usesJavaScript) return await command.start(instance);
    // A library has a boundary too, and `start` has a better message for it.
    if (sandbox && "_start" in instance.exports) {
      throw new ModuleError("it uses (schwa js), which would reach outside the sandbox");
    }
    return await runWithEvents(file, (onExit) => command.start(instance, onExit));
  } catch (thrown) {
    const error = explainRefusal(wasm, thrown);
    if (error instanceof ModuleError)
      throw new Failure(`cannot run ${file}: ${error.message}`, STATUS.failure);
    if (!(error instanceof Error) || error instanceof Failure) throw error;
    if (error instanceof RangeError && /memory/i.test(error.message)) {
      throw new Failure(`cannot run ${file}: the system would not grant its memory`, STATUS.software);
    }
    throw new Failure(`internal error while running ${file}: ${error.message}`, STATUS.software, error);
  }
}

/** As in a JavaScript program, the end comes when no timer or other event is left to call back. */
function runWithEvents(
  file: string,
  start: (onExit: (status: number) => void) => number | Promise<number>,
): Promise<number> {
  return new Promise((resolve, reject) => {
    let status: number | undefined;
    whenIdle(() => {
      if (status !== undefined) resolve(status);
      else reject(new Failure(`${file} awaits a promise that nothing is left to settle`, STATUS.software));
    });
    process.on("uncaughtException", (error: unknown) => {
      const report =
        error instanceof SchemeError ? `${error.message}\n${error.backtrace}` : `${String(error)}\n`;
      printError(`error: ${report}`);
      resolve(STATUS.software);
    });
    Promise.resolve(start(resolve)).then((result) => (status = result), reject);
  });
}
