/** `schwa`: the compiler as a library for Node. */
import type { Datum } from "./base/datum.js";
import { CompileError, type Diagnostic } from "./base/diagnostics.js";
import type { CompileResult } from "./driver/compile.js";
import { runJob } from "./driver/node.js";
import { checkArguments, COMPILE_RULES, READ_RULES, type CompileOptions } from "./driver/options.js";
import { datumOf, decodeSource, readSource, type ReadOptions } from "./reader/index.js";

export { writeDatum as write } from "./base/write.js";
export { typeDeclarations } from "./driver/javascript/declarations.js";
export { javascriptModule, type ModuleOptions } from "./driver/javascript/module.js";
export type { ModuleInterface } from "./ir/interface.js";
export type { Standard } from "./base/standard.js";
export { CompileError, type CompileOptions, type CompileResult, type Datum, type Diagnostic };

/** Compiles a program or a library. Rejects with a `CompileError` if it has errors. */
export async function compile(
  source: string | Uint8Array,
  options: CompileOptions = {},
): Promise<CompileResult> {
  checkArguments(source, options, COMPILE_RULES);
  const { onProgress, ...rest } = options;
  const { result, diagnostics } = await runJob({ task: "compile", source, options: rest }, onProgress);
  if (result === undefined) throw new CompileError(diagnostics);
  return result;
}

/** The errors and warnings of a source, without generating code. */
export async function check(
  source: string | Uint8Array,
  options: CompileOptions = {},
): Promise<Diagnostic[]> {
  checkArguments(source, options, COMPILE_RULES);
  const { onProgress, ...rest } = options;
  return [...(await runJob({ task: "check", source, options: rest }, onProgress)).diagnostics];
}

/** Every datum of a source. Throws a `CompileError` if it cannot be read. */
export function read(
  source: string | Uint8Array,
  options: ReadOptions & { filename?: string } = {},
): Datum[] {
  checkArguments(source, options, READ_RULES);
  const name = options.filename ?? "<input>";
  const decoded = typeof source === "string" ? { name, text: source } : decodeSource(name, source);
  return readSource(decoded, options).map((form) => datumOf(form));
}
