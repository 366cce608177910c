/** The host of the ES module that `schwa build --js` writes for a library. Its options need no checking, and it has no folders. */
import { atOnce, prepareLibrary } from "./library.js";
import type { Extras } from "./link.js";
import { launch, launchSync, type ModuleSource, type Prepare, type ReadySource } from "./load.js";
import { systemOf } from "./options.js";
import type { Instance } from "./scalar-library.js";
import { StreamWasi } from "./wasi-streams.js";

export { SchemeError } from "./errors.js";

const preparer =
  (extras: Extras): Prepare<Instance> =>
  (module) =>
    prepareLibrary(module, new StreamWasi(systemOf(extras)), extras);

export const instantiate = (wasm: ModuleSource, extras: Extras): Promise<Instance> =>
  launch(wasm, preparer(extras));

export const instantiateSync = (wasm: ReadySource, extras: Extras): Instance =>
  atOnce(launchSync(wasm, preparer(extras)));
