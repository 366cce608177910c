/** The files for JavaScript and TypeScript: those that `--js` adds, and those of `schwa types`. */
import { basename } from "node:path";
import type { CompileResult } from "../driver/compile.js";
import { typeDeclarations } from "../driver/javascript/declarations.js";
import { javascriptModule } from "../driver/javascript/module.js";
import { NOTICE, quote } from "../driver/javascript/names.js";
import { nodeFiles, readIfPresent } from "../driver/node-files.js";
import { withMapInside } from "../driver/node-source-map.js";
import type { ModuleInterface } from "../ir/interface.js";
import { Failure, STATUS } from "./failure.js";
import { writeOutput } from "./output.js";

const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** The part of the host that a module needs, as one of the scripts that scripts/bundle.js makes. */
function hostScript({ kind, boundary }: ModuleInterface): string {
  return decode(nodeFiles().asset(`host-${boundary === "scalar" ? boundary : kind}.js`)).trimEnd();
}

/** A JavaScript expression for a module's bytes, with its source map if it has one. */
export function inlineBytes({ wasm, sourceMap }: CompileResult): string {
  const bytes = sourceMap === undefined ? wasm : withMapInside(wasm, sourceMap);
  return `Uint8Array.from(atob("${Buffer.from(bytes).toString("base64")}"), (c) => c.charCodeAt(0))`;
}

/**
 * Gives what is at the path now, which Schwa must have written: `main.js` is a likely name for the user's own
 * code.
 */
function replaceable(path: string, advice: string): string | undefined {
  const bytes = readIfPresent(path);
  const old = bytes && decode(bytes);
  if (old === undefined || old.startsWith(NOTICE)) return old;
  throw new Failure(`will not overwrite ${path}, which Schwa did not write; ${advice}`, STATUS.usage);
}

/** Each path beside the `.wasm`, with its text. With `inline`, they don't need the `.wasm`. */
export function javascriptFiles(
  wasmPath: string,
  result: CompileResult,
  inline: boolean,
): Map<string, string> {
  const module = result.interface;
  const wasm = inline
    ? inlineBytes(result)
    : `new URL(${quote(`./${encodeURIComponent(basename(wasmPath))}`)}, import.meta.url)`;
  const stem = wasmPath.replace(/\.wasm$/, "");
  const files = new Map([
    [`${stem}.js`, javascriptModule(module, { wasm, host: { script: hostScript(module) }, sync: inline })],
    [`${stem}.d.ts`, typeDeclarations(module, { sync: inline })],
  ]);
  for (const path of files.keys()) replaceable(path, "choose another name with -o");
  return files;
}

/**
 * Writes the types that TypeScript finds for an import of the source itself. It leaves an unchanged file
 * alone, since a watcher may be listening.
 */
export function writeDeclarations(sourcePath: string, module: ModuleInterface): void {
  const [path, text] = [`${sourcePath}.d.ts`, typeDeclarations(module)];
  if (replaceable(path, "move it away first") !== text) writeOutput(path, text);
}
