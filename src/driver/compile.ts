/** The whole pipeline. It reaches files only through `Files`, so it also runs in a browser. */
import { CompileError, diagnosticOf, Diagnostics, TooLarge, type Diagnostic } from "../base/diagnostics.js";
import type { Files } from "../base/files.js";
import type { Source } from "../base/span.js";
import { convertClosures } from "../closure/convert.js";
import type { ModuleInterface } from "../ir/interface.js";
import { printAnf, printProcedures } from "../ir/print-anf.js";
import { printCore } from "../ir/print-core.js";
import { verifyAnf, verifyProcedures } from "../ir/verify.js";
import { loadLibraries } from "../libraries/standard.js";
import type { LinkedProgram } from "../link/program.js";
import { warnOfFailingCalls } from "../lint/index.js";
import { lowerProgram } from "../lower/program.js";
import { fitToMachine } from "../machine/program.js";
import { decodeSource } from "../reader/index.js";
import { expandProgram, type FrontEndOptions } from "./front-end.js";
import { withImportsFrom } from "./javascript/imports.js";
import { HEAP_RANGE, type CompileOptions } from "./options.js";
import { passesFor } from "./passes.js";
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

export async function compileWith(
  files: Files,
  source: string | Uint8Array,
  options: CompileOptions & Privileges,
): Promise<CompileResult> {
  const { filename = DEFAULT_NAME, optimize = 2, emit, onProgress, maxHeap = HEAP_RANGE.max } = options;
  const { debug = false, strip = false, gcStress = false, verify = false } = options;
  const diagnostics = new Diagnostics();
  const core = expand(files, source, options, diagnostics);
  const stage = (listing: string): CompileResult => ({
    wasm: new Uint8Array(),
    diagnostics: diagnostics.all,
    interface: core.interface,
    listing,
  });

  if (emit === "expanded")
    return stage(printCore({ ...core, bindings: core.bindings.filter(({ standard }) => !standard) }));

  onProgress?.("lower");
  const mainName = core.interface.kind === "library" ? "_initialize" : "_start";
  const program = lowerProgram(core, mainName);
  if (verify) verifyAnf(program, "lower");
  for (const { name, run } of passesFor(optimize, program)) {
    onProgress?.(name);
    run(program);
    if (verify) verifyAnf(program, name);
  }
  if (emit === "anf") return stage(printAnf(program));

  onProgress?.("convert closures");
  const closed = convertClosures(program);
  if (verify) verifyProcedures(closed.procedures, "closure conversion");
  if (emit === "closures") return stage(printProcedures(closed.procedures));

  onProgress?.("fit to the machine");
  const machine = fitToMachine(closed, { forSpeed: optimize === 2, strip });
  if (verify) verifyProcedures(machine.procedures, "fitting to the machine");
  if (emit === "machine") return stage(printProcedures(machine.procedures));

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
      interface: core.interface,
      output,
      sourceMapUrl,
    });
    const sourceMap = generated.sourceMap && withContents(generated.sourceMap, core.texts);
    return { ...generated, sourceMap, diagnostics: diagnostics.all, interface: core.interface };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const span = error.span ?? { source: sourceOf(source, options), start: 0, end: 0 };
    const hint = "split the largest procedure, or keep its data in a quoted list or vector";
    throw new CompileError([
      diagnosticOf("error", { code: "too-large", span, message: error.message, hint }),
    ]);
  }
}
