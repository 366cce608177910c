/** Runs a program or a library inside a JavaScript one, with options that are checked first. */
import { prepareCommand } from "./command.js";
import { atOnce, prepareLibrary } from "./library.js";
import { launch, launchSync, type ModuleSource, type Prepare, type ReadySource } from "./load.js";
import { manifestOf } from "./module.js";
import { checkOptions, systemOf, type HostOptions } from "./options.js";
import { prepareScalarLibrary, type Exports, type Instance } from "./scalar-library.js";
import { Wasi } from "./wasi.js";

function forProgram(options: HostOptions): Prepare<number> {
  checkOptions(options);
  return (module) => prepareCommand(module, systemOf(options), options);
}

function forLibrary(options: HostOptions): Prepare<Instance> {
  checkOptions(options);
  return (module) =>
    manifestOf(module)?.boundary === "scalar"
      ? prepareScalarLibrary(module)
      : prepareLibrary(module, new Wasi(systemOf(options)), options);
}

/** Runs a program to the end of its top level, and resolves to its exit status. */
export async function run(
  wasm: ModuleSource | PromiseLike<ModuleSource>,
  options: HostOptions = {},
): Promise<number> {
  return launch(wasm, forProgram(options));
}

/** The same, with a promise only if the top level waits. */
export function runSync(wasm: ReadySource, options: HostOptions = {}): number | Promise<number> {
  return launchSync(wasm, forProgram(options));
}

/** Runs the body of a library, in a heap of its own, and resolves to its exports. */
export async function instantiate<E = Exports>(
  wasm: ModuleSource | PromiseLike<ModuleSource>,
  options: HostOptions = {},
): Promise<Instance<E>> {
  return (await launch(wasm, forLibrary(options))) as Instance<E>;
}

/** The same with no promise, for a library whose body doesn't wait. */
export function instantiateSync<E = Exports>(wasm: ReadySource, options: HostOptions = {}): Instance<E> {
  return atOnce(launchSync(wasm, forLibrary(options))) as Instance<E>;
}
