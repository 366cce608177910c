/** Gives a module its imports, and finds its way in. Programs and libraries share this. */
import type { JsImport, Manifest } from "../abi/manifest.js";
import { ENTER_EXPORT } from "../abi/messages.js";
import { Gate } from "./gate.js";
import { Bridge } from "./js/bridge.js";
import type { Procedure } from "./js/channel.js";
import type { World } from "./js/operations/requests.js";
import { manifestOf, ModuleError } from "./module.js";
import { WASI_MODULE, type StreamWasi } from "./wasi-streams.js";

/** What an embedder offers beyond the system. */
export interface Extras {
  /** The functions that `define-wasm-import` names, by module and then by name. */
  readonly imports?: WebAssembly.Imports;
  /** The ES modules that `(js "specifier" ...)` names, by their specifiers. */
  readonly modules?: Readonly<Record<string, object>>;
  /** Values that `js-global` finds ahead of those of the global object. */
  readonly globals?: object;
}

/** How an error about an import starts: with its place in the source. */
export const importAt = ({ importer, line, column, specifier }: JsImport): string =>
  `the import of ${JSON.stringify(specifier)} at ${importer.replace(/^\.\//, "")}:${line}:${column}`;

function moduleFor(wanted: JsImport, modules: Extras["modules"] = {}): object {
  if (!Object.hasOwn(modules, wanted.specifier))
    throw new ModuleError(`${importAt(wanted)} needs that module in the option 'modules'`);
  const module = modules[wanted.specifier];
  const missing = wanted.names.find((name) => !Object.hasOwn(module, name));
  if (missing === undefined) return module;
  const hint =
    Object.hasOwn(module, "default") && missing in Object(Reflect.get(module, "default"))
      ? "; it is a property of `default`"
      : "";
  throw new ModuleError(`${importAt(wanted)} names \`${missing}\`, which that module does not export${hint}`);
}

export class Link {
  readonly gate = new Gate();
  readonly imports: WebAssembly.Imports;
  readonly manifest: Manifest | undefined;
  private readonly world: World;

  constructor(
    module: WebAssembly.Module,
    readonly wasi: StreamWasi,
    extras: Extras,
  ) {
    this.manifest = manifestOf(module);
    this.world = {
      globals: extras.globals ?? {},
      modules: this.manifest?.imports.map((wanted) => moduleFor(wanted, extras.modules)) ?? [],
      whenInputIsReady: () => wasi.system.stdio[0].whenReady?.(),
    };
    const calls = Object.entries(this.wasi.imports()).map(([name, call]): [string, Procedure] => [
      name,
      (...args) => this.gate.shut(() => (call as Procedure)(...args)),
    ]);
    this.imports = {
      ...extras.imports,
      [WASI_MODULE]: { ...Object.fromEntries(calls), ...extras.imports?.[WASI_MODULE] },
    };
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      const found = Object.hasOwn(this.imports, from) ? this.imports[from][name] : undefined;
      if (typeof found === "function" && found !== Reflect.get({}, name)) continue;
      throw new ModuleError(
        `this module imports ${JSON.stringify(`${from}.${name}`)}, which this host lacks`,
      );
    }
  }

  /** Call it before any of the instance's code. Gives a bridge if the module has a JavaScript boundary. */
  attach({ exports }: WebAssembly.Instance, onExit: (status: number) => void): Bridge | undefined {
    this.wasi.memory = exports.memory as WebAssembly.Memory;
    const { gate, manifest, world } = this;
    return ENTER_EXPORT in exports ? new Bridge(exports, { gate, manifest, world, onExit }) : undefined;
  }
}
