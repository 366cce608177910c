/** `schwa/vite`: lets a Vite project import Scheme files as the ES modules that `schwa build --js` writes. */
import { parse, relative, resolve } from "node:path";
import type { Plugin, ViteDevServer } from "vite";
import { writeOutput } from "../cli/output.js";
import { javascriptModule, typeDeclarations } from "../driver/javascript.js";
import { readIfPresent, readSourceFile } from "../driver/node-files.js";
import { runJob } from "../driver/node.js";
import { Dependencies } from "./dependencies.js";
import { buildError, render } from "./errors.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

/** With a query, such as `?raw`, a file is Vite's own business. */
const SCHEME_FILE = /^[^\0?]+\.(?:sld|sls|sps|ss|scm)$/;

/** Run-time errors name their source, and a site should not tell where it was built. */
const shorten = (path: string): string => relative(process.cwd(), path) || ".";

function inlineBytes(bytes: Uint8Array): string {
  return `Uint8Array.from(atob("${Buffer.from(bytes).toString("base64")}"), (c) => c.charCodeAt(0))`;
}

/** Leaves an unchanged file alone, since a watcher may be listening. */
function writeIfChanged(path: string, text: string): void {
  const old = readIfPresent(path);
  if (old === undefined || !Buffer.from(text).equals(old)) writeOutput(path, text);
}

export default function schwa(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  const { declarations, includePaths = [], ...compileOptions } = options;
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
        const { root, command, consumer } = this.environment.config;
        const folders = includePaths.map((folder) => resolve(root, folder));
        const { result, diagnostics, reads } = await runJob({
          task: "compile",
          source: readSourceFile(id),
          options: {
            ...compileOptions,
            filename: shorten(id),
            includePaths: folders.map(shorten),
          },
        });

        const files = [id, ...reads.keys()].map((path) => resolve(path));
        dependencies.record(id, files, result === undefined);
        if (server) dependencies.watch(server, [resolve(id, ".."), ...folders, ...files]);
        else for (const file of files) this.addWatchFile(file);

        if (result === undefined) return this.error(buildError(diagnostics));
        if (diagnostics.length > 0) this.warn(render(diagnostics));
        if (declarations) writeIfChanged(`${id}.d.ts`, typeDeclarations(result.interface));

        // Only a build for the browser has a folder of assets.
        let wasm = inlineBytes(result.wasm);
        if (command === "build" && consumer === "client") {
          const asset = this.emitFile({ type: "asset", name: `${parse(id).name}.wasm`, source: result.wasm });
          wasm = `new URL(import.meta.ROLLUP_FILE_URL_${asset}, import.meta.url)`;
        }
        return {
          code: javascriptModule(result.interface, { wasm }),
          map: { mappings: "" },
          moduleType: "js",
        };
      },
    },
  };
}
