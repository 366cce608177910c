/** Runs a compiled module as this process's program. Loads nothing of the compiler. */
import { ENTER_EXPORT } from "../abi/messages.js";
import { notAProgram, prepareCommand } from "../host/command.js";
import { explainRefusal, hasExport, manifestOf, ModuleError } from "../host/module.js";
import { confinedFolder } from "../host/node/folders.js";
import { processSystem, runToExit } from "../host/node/process.js";
import type { System } from "../host/system.js";
import { restoreDefaults } from "./engine.js";
import { Failure, reasonOf, STATUS } from "./failure.js";
import { printable } from "./terminal.js";

export interface Invocation {
  readonly file: string;
  readonly args: readonly string[];
  /** If present, the program gets these folders alone, and no environment. */
  readonly granted?: readonly string[];
}

export function grant(directory: string): System["folders"][number] {
  try {
    return [directory, confinedFolder(directory)];
  } catch (error) {
    throw new Failure(`cannot grant ${directory}: ${reasonOf(error)}`, STATUS.usage);
  }
}

/** Returns the exit status. */
export async function runModule(wasm: Uint8Array, { file, args, granted }: Invocation): Promise<number> {
  const sandbox = granted?.map(grant);
  restoreDefaults();
  try {
    const module = new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
    const imports = manifestOf(module)?.imports ?? [];
    if (!hasExport(module, "_start")) throw notAProgram();
    if (sandbox && hasExport(module, ENTER_EXPORT)) {
      throw new ModuleError("it uses (schwa js), which would reach outside the sandbox");
    }
    const modules =
      imports.length > 0 ? await (await import("./es-modules.js")).importAll(imports, file) : {};
    const command = prepareCommand(module, processSystem([file, ...args], sandbox), { modules });
    return await runToExit(
      `schwa: ${printable(file)}`,
      command,
      new WebAssembly.Instance(module, command.imports),
    );
  } catch (thrown) {
    const error = explainRefusal(wasm, thrown);
    if (!(error instanceof Error) || error instanceof Failure) throw error;
    // By name, since what is loaded on demand is not in the same bundle, and has its own copy of the class.
    if (error.name === "ModuleError")
      throw new Failure(`cannot run ${file}: ${error.message}`, STATUS.failure);
    if (error instanceof RangeError && /memory/i.test(error.message)) {
      throw new Failure(`cannot run ${file}: the system would not grant its memory`, STATUS.software);
    }
    throw new Failure(`internal error while running ${file}: ${error.message}`, STATUS.software, error);
  }
}
