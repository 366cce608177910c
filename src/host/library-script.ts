/** The host of the ES module that `schwa build --js` writes for a library. Its options need no checking. */
import { atOnce, prepareLibrary } from "./library.js";
import type { Extras } from "./link.js";
import { launch, launchSync, type ModuleSource, type ReadySource } from "./load.js";
import type { Instance } from "./scalar-library.js";

export { SchemeError } from "./errors.js";

export const instantiate = (wasm: ModuleSource, extras: Extras): Promise<Instance> =>
  launch(wasm, (module) => prepareLibrary(module, extras));

export const instantiateSync = (wasm: ReadySource, extras: Extras): Instance =>
  atOnce(launchSync(wasm, (module) => prepareLibrary(module, extras)));
