/**
 * Makes an instance of a scalar library, as `src/abi/manifest.ts` defines that. It needs a small part of the
 * host, and nothing here imports the rest, so that a bundle can leave it out.
 */
import { Gate } from "./gate.js";
import { Channel, type Entry } from "./js/channel.js";
import { ScalarTypes } from "./js/scalar-types.js";
import { ScalarReader } from "./js/wire/scalar-reader.js";
import { ScalarWriter } from "./js/wire/scalar-writer.js";
import { launch, launchSync, type ModuleSource, type Prepared, type ReadySource } from "./load.js";
import { manifestOf, ModuleError } from "./module.js";

export { SchemeError } from "./errors.js";

// An untyped export may be anything, and `unknown` would need a cast at every use.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Exports = Readonly<Record<string, any>>;

export interface Instance<E = Exports> {
  /** By their Scheme names, with the values that they had when the library's body ended. */
  readonly exports: E;
  /** Only for its size: what it holds is private. */
  readonly memory: WebAssembly.Memory;
  /** Collects Scheme's garbage now, and lets go of the JavaScript values that it held. */
  collect(): void;
}

export const instanceOf = (
  { exports }: WebAssembly.Instance,
  entries: readonly (readonly [PropertyKey, unknown])[],
  collect: () => void,
): Instance => ({
  exports: Object.freeze(Object.setPrototypeOf(Object.fromEntries(entries), null) as Exports),
  memory: exports.memory as WebAssembly.Memory,
  collect,
});

class ScalarChannel extends Channel {
  protected readonly reader = new ScalarReader(this.mailbox);
  protected readonly writer = new ScalarWriter(this.mailbox);
}

export function prepareScalarLibrary(module: WebAssembly.Module): Prepared<Instance> {
  const manifest = manifestOf(module);
  if (manifest?.boundary !== "scalar") throw new ModuleError("this module needs the whole of schwa/host");
  return {
    imports: {},
    start(instance) {
      const [channel, types] = [new ScalarChannel(instance.exports, new Gate()), new ScalarTypes()];
      channel.start(instance.exports._initialize as Entry);
      const entries = manifest.signatures.map(
        ([name, signature], number) => [name, types.exportOf(channel, number, name, signature)] as const,
      );
      return instanceOf(instance, entries, () => {});
    },
  };
}

/** These two are what the ES module of such a library calls. */
export const instantiateScalar = (wasm: ModuleSource): Promise<Instance> =>
  launch(wasm, prepareScalarLibrary);
export const instantiateScalarSync = (wasm: ReadySource): Instance =>
  launchSync(wasm, prepareScalarLibrary) as Instance;
