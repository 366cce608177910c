/** The whole pipeline. It reaches files only through `Files`, so it also runs in a browser. */
import { CompileError, diagnosticOf, Diagnostics, TooLarge, type Diagnostic } from "../base/diagnostics.js";
import type { Files } from "../base/files.js";
import type { Source } from "../base/span.js";
import type { Program } from "../ir/anf.js";
import type { ModuleInterface } from "../ir/interface.js";
import { printAnf, printProcedures } from "../ir/print-anf.js";
import { printCore } from "../ir/print-core.js";
import { loadLibraries } from "../libraries/standard.js";
import type { LinkedProgram } from "../link/program.js";
import { warnOfFailingCalls } from "../lint/index.js";
import { lowerProgram } from "../lower/program.js";
import { decodeSource } from "../reader/index.js";
import { expandProgram, type FrontEndOptions } from "./front-end.js";
import { withImportsFrom } from "./javascript/imports.js";
import { HEAP_RANGE, type CompileOptions } from "./options.js";
import { machinePassesFor, passesFor } from "./passes.js";
import { PassRunner } from "./runner.js";
import { sourceMapUrlOf, withContents } from "./source-map.js";

export const RUNTIME_ASSET = "runtime.wasm";

export interface CompileResult {
  /** Empty if a stage was asked for. */
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly diagnostics: readonly Diagnostic[];
  readonly interface: ModuleInterface;
  readonly listing?: string;
  readonly sourceMap?: string;
}

/** What only the package itself may ask for. */
export type Privileges = Pick<FrontEndOptions, "internal" | "role" | "mayRead" | "unbuffered">;

const DEFAULT_NAME = "<input>";

function sourceOf(input: string | Uint8Array, { filename: name = DEFAULT_NAME }: CompileOptions): Source {
  return typeof input === "string" ? { name, text: input } : decodeSource(name, input);
}

function expand(
  files: Files,
  input: string | Uint8Array,
  options: CompileOptions & Privileges,
  diagnostics: Diagnostics,
): LinkedProgram {
  options.onProgress?.("expand");
  const source = sourceOf(input, options);
  const core = expandProgram(source, { ...options, files, libraries: loadLibraries(files), diagnostics });
  warnOfFailingCalls(core, diagnostics);
  return { ...core, interface: withImportsFrom(options.outputName ?? source.name, core.interface, files) };
}

/** Resolves to the warnings, and rejects with a `CompileError` if there are errors. */
export async function checkWith(
  files: Files,
  source: string | Uint8Array,
  options: CompileOptions & Privileges,
): Promise<Diagnostic[]> {
  const diagnostics = new Diagnostics();
  expand(files, source, options, diagnostics);
  return diagnostics.all;
}

interface Lowered extends Pick<LinkedProgram, "interface" | "texts"> {
  /** Or the listing of the core language, if that was asked for. */
  readonly program: Program | string;
  readonly mainName: string;
}

function lower(core: LinkedProgram, { emit, onProgress }: CompileOptions): Lowered {
  const mainName = core.interface.kind === "library" ? "_initialize" : "_start";
  const facts = { mainName, interface: core.interface, texts: core.texts };
  if (emit === "expanded")
    return {
      ...facts,
      program: printCore({ ...core, bindings: core.bindings.filter(({ standard }) => !standard) }),
    };
  onProgress?.("lower");
  return { ...facts, program: lowerProgram(core, mainName) };
}

export async function compileWith(
  files: Files,
  source: string | Uint8Array,
  options: CompileOptions & Privileges,
): Promise<CompileResult> {
  const { filename = DEFAULT_NAME, optimize = 2, emit, onProgress, maxHeap = HEAP_RANGE.max } = options;
  const { debug = false, strip = false, gcStress = false, verify = false } = options;
  const diagnostics = new Diagnostics();
  // The core language is large, so no variable keeps it past lowering.
  const { program, mainName, texts, ...facts } = lower(expand(files, source, options, diagnostics), options);
  const stage = (listing: string): CompileResult => ({
    wasm: new Uint8Array(),
    diagnostics: diagnostics.all,
    ...facts,
    listing,
  });
  if (typeof program === "string") return stage(program);

  const runner = new PassRunner(options);
  runner.after({ name: "lower" }, program);
  runner.run(passesFor(optimize, program), program);
  if (emit === "anf") return stage(printAnf(program));

  const machine = runner.convertClosures(program);
  if (emit === "closures") return stage(printProcedures(machine.procedures));
  runner.run(machinePassesFor(optimize, strip), machine);
  if (emit === "machine") return stage(printProcedures(machine.procedures));
  if (emit === "passes") return stage(runner.listings.join("\n"));

  onProgress?.("generate code");
  // Binaryen takes long to load, so only now.
  const { generateModule } = await import("../codegen/module.js");
  const sourceMapUrl = sourceMapUrlOf(options.outputName ?? `${filename.replace(/\.\w+$/, "")}.wasm`);
  const output = emit === "wat" ? "text" : "binary";
  try {
    const generated = generateModule(files.asset(RUNTIME_ASSET), machine, {
      maxHeap,
      gcStress,
      strip,
      debug,
      verify,
      mainName,
      ...facts,
      output,
      sourceMapUrl,
    });
    const sourceMap = generated.sourceMap && withContents(generated.sourceMap, texts);
    return { ...generated, sourceMap, diagnostics: diagnostics.all, ...facts };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const span = error.span ?? { source: sourceOf(source, options), start: 0, end: 0 };
    const hint = "split the largest procedure, or keep its data in a quoted list or vector";
    throw new CompileError([
      diagnosticOf("error", { code: "too-large", span, message: error.message, hint }),
    ]);
  }
}
