/**
 * The host of the ES module that `schwa build --js` writes for a program. When Node starts with that module,
 * the program is a command. When anything imports it, it runs as `schwa/host` would run it.
 *
 * The package's build makes each import of Node's modules a look-up at run time, so this loads in a browser
 * too.
 */
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { prepareCommand } from "../command.js";
import type { Extras } from "../link.js";
import { launch, type ModuleSource, type ReadySource } from "../load.js";
import { run as runEmbedded, runSync as runEmbeddedSync } from "../embed.js";
import { processSystem, runToExit } from "./process.js";
import { printError } from "./streams.js";

/** Node was given a path, which may lack the extension or be a link. */
function isEntryPoint(url: string): boolean {
  try {
    return isMainThread && createRequire(url).resolve(process.argv[1]) === fileURLToPath(url);
  } catch {
    return false;
  }
}

async function runAsCommand(wasm: ModuleSource, extras: Extras): Promise<never> {
  const argv = process.argv.slice(1);
  const status = await launch(wasm, (module) => {
    const command = prepareCommand(module, processSystem(argv), extras);
    return { imports: command.imports, start: (instance) => runToExit(argv[0], command, instance) };
  }).catch((error: Error) => {
    printError(`${argv[0]}: ${error.message}\n`);
    return 1;
  });
  process.exit(status);
}

/** `url` is that of the ES module. */
export const run = (wasm: ModuleSource, extras: Extras, url: string): Promise<number> =>
  isEntryPoint(url) ? runAsCommand(wasm, extras) : runEmbedded(wasm, extras);

export const runSync = (wasm: ReadySource, extras: Extras, url: string): number | Promise<number> =>
  isEntryPoint(url) ? runAsCommand(wasm, extras) : runEmbeddedSync(wasm, extras);
