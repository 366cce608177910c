/** `schwa/vite`: lets a Vite project import Scheme files as the ES modules that `schwa build --js` writes. */
import { parse, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Plugin, ViteDevServer } from "vite";
import { isRelative } from "../abi/manifest.js";
import { checkOptions, type PluginOptions } from "../bundlers/options.js";
import { compileFile, inlined, render, SCHEME_FILE } from "../bundlers/scheme-file.js";
import { javascriptModule, type ModuleOptions } from "../driver/javascript/module.js";
import { Dependencies } from "./dependencies.js";
import { buildError, importError } from "./errors.js";

export type { PluginOptions };

export default function schwa(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  const dependencies = new Dependencies();
  let server: ViteDevServer | undefined;

  return {
    name: "schwa",
    // Vite's scan doesn't look into Scheme files, and pre-bundling what it finds late costs a reload.
    config: () => ({ optimizeDeps: { exclude: ["schwa/host"] } }),
    configureServer: (started) => void (server = started),

    hotUpdate({ file, modules }) {
      return dependencies.update(this.environment, file, modules);
    },

    // A source need not be UTF-8, which a build's own loader insists on, so `transform` reads the bytes.
    // The development server's loader stays, because it is what enforces `server.fs.allow`.
    load: { filter: { id: SCHEME_FILE }, handler: () => (server ? undefined : "") },

    transform: {
      filter: { id: SCHEME_FILE },
      async handler(_text, id) {
        const { root, command, consumer, isWorker } = this.environment.config;
        const debug = options.debug ?? (command === "serve" && consumer === "client");
        const { result, diagnostics, files, folders } = await compileFile(id, root, {
          ...options,
          debug,
        });
        dependencies.record(id, files, result !== undefined);
        if (server) dependencies.watch(server, [resolve(id, ".."), ...folders, ...files]);
        else for (const file of files) this.addWatchFile(file);

        if (result === undefined) return this.error(buildError(diagnostics));
        if (diagnostics.length > 0) this.warn(render(diagnostics));

        const paths = new Map<string, string>();
        for (const wanted of result.interface.jsImports ?? []) {
          const { specifier } = wanted;
          if (URL.canParse(specifier) || (await this.resolve(specifier, id))) continue;
          // A library that came in a package may import one that only its own package can find.
          const importer = fileURLToPath(new URL(wanted.importer, pathToFileURL(id)));
          const found = isRelative(specifier) ? null : await this.resolve(specifier, importer);
          if (found === null) return this.error(importError(wanted, importer));
          paths.set(specifier, found.id);
        }

        // Only a build for the browser has a folder of assets, and a worker cannot wait for one.
        let loading: ModuleOptions;
        if (command === "build" && consumer === "client" && !isWorker && !debug) {
          const asset = this.emitFile({ type: "asset", name: `${parse(id).name}.wasm`, source: result.wasm });
          loading = { wasm: `new URL(import.meta.ROLLUP_FILE_URL_${asset}, import.meta.url)` };
        } else {
          loading = inlined(result);
        }
        return {
          code: javascriptModule(result.interface, { ...loading, paths }),
          map: { mappings: "" },
          moduleType: "js",
        };
      },
    },
  };
}
