/**
 * What `build`, `run`, `check` and `types` do. Each returns the exit status, and loads the compiler only to
 * use it.
 */
import { dirname, format, isAbsolute, parse, relative, sep } from "node:path";
import { isatty } from "node:tty";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../base/diagnostics.js";
import { readSourceFile } from "../driver/node-files.js";
import type { Job, Outcome } from "../driver/node-job.js";
import { withSourceUrls } from "../driver/source-map.js";
import { isWasm } from "../host/module.js";
import { confinedFolder } from "../host/node/folders.js";
import type { System } from "../host/system.js";
import { tuneForCompiling } from "./engine.js";
import { Failure, readInput, reasonOf, STATUS } from "./failure.js";
import { checkDestination, printOutput, writeOutput } from "./output.js";
import { ProgressLine } from "./progress.js";
import { printable, printError } from "./terminal.js";

type CompileFlags = Omit<Job["options"], "filename" | "includePaths" | "features"> & {
  include?: string[];
  feature?: string[];
};
export type BuildFlags = CompileFlags & { output?: string; js?: boolean; inline?: boolean };
export type RunFlags = CompileFlags & { sandbox?: boolean; dir?: string[]; cache: boolean };
export type CheckFlags = CompileFlags & { json?: boolean };

function jobOf(task: Job["task"], file: string, source: Uint8Array, flags: CompileFlags): Job {
  if (isWasm(source)) throw new Failure(`${file} is a compiled module, not Scheme source`, STATUS.usage);
  const { include: includePaths, feature: features, ...rest } = flags;
  return { task, source, options: { filename: file, includePaths, features, ...rest } };
}

async function perform(job: Job): Promise<Outcome> {
  const progress = new ProgressLine();
  try {
    const { runJob } = await import("../driver/node.js");
    const retune = tuneForCompiling();
    return await runJob(job, (pass) => {
      retune();
      progress.show(pass);
    });
  } finally {
    progress.clear();
  }
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? isatty(2) && TERM !== "dumb" : !["0", "false"].includes(FORCE_COLOR);
}

/** Returns what it printed. */
async function show(diagnostics: readonly Diagnostic[]): Promise<string> {
  if (diagnostics.length === 0) return "";
  const { renderDiagnostics } = await import("./render.js");
  const text = renderDiagnostics(diagnostics, wantsColor());
  printError(text);
  return text;
}

/** The URL by which the file `from` refers to `to`. On Windows, one on another drive has no relative one. */
function urlFrom(from: string, to: string): string {
  const path = relative(dirname(from), to);
  return isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join("/");
}

export async function build(file: string, { output, js, inline, ...flags }: BuildFlags): Promise<number> {
  const destination =
    output ?? (flags.emit ? "-" : format({ ...parse(file), base: undefined, ext: ".wasm" }));
  const outputName = destination === "-" ? undefined : destination;
  const job = jobOf("compile", file, readInput(file, readSourceFile), { ...flags, outputName });
  if (destination === "-" && !flags.emit && isatty(1)) {
    throw new Failure("will not write a binary module to a terminal", STATUS.usage);
  }
  if (js && (flags.emit || !destination.endsWith(".wasm"))) {
    throw new Failure("--js needs a .wasm file to write beside, and no --emit", STATUS.usage);
  }
  if (inline && !js) throw new Failure("--inline needs --js", STATUS.usage);
  const { result, diagnostics, reads } = await perform(job);
  await show(diagnostics);
  if (result === undefined) return STATUS.failure;

  const sourceMap =
    result.sourceMap && withSourceUrls(result.sourceMap, (name) => urlFrom(destination, name));
  const outputs = new Map(inline ? [] : [[destination, result.listing ?? result.wasm]]);
  if (sourceMap !== undefined && destination !== "-" && !inline) outputs.set(`${destination}.map`, sourceMap);
  if (js) {
    const { javascriptFiles } = await import("./javascript.js");
    for (const [path, text] of javascriptFiles(destination, { ...result, sourceMap }, inline === true))
      outputs.set(path, text);
  }
  if (result.interface.jsImports?.length && !flags.emit) {
    // A page may have an import map, and the module may be built before its packages are installed.
    const { missingImports } = await import("./es-modules.js");
    for (const complaint of missingImports(result.interface.jsImports, outputName ?? file))
      printError(`schwa: warning: ${printable(complaint)}\n`);
  }
  for (const path of outputs.keys()) checkDestination(path, [file, ...reads.keys()]);
  for (const [path, content] of outputs) writeOutput(path, content);
  return STATUS.success;
}

function grant(directory: string): System["folders"][number] {
  try {
    return [directory, confinedFolder(directory)];
  } catch (error) {
    throw new Failure(`cannot grant ${directory}: ${reasonOf(error)}`, STATUS.usage);
  }
}

export async function run(file: string, args: string[], runFlags: RunFlags): Promise<number> {
  const { sandbox, dir = [], cache, ...flags } = runFlags;
  if (!sandbox && dir.length > 0) {
    throw new Failure(
      "--dir needs --sandbox: without it, a program already reaches every file",
      STATUS.usage,
    );
  }
  const [{ runModule }, { CacheSlot }] = await Promise.all([import("./run-module.js"), import("./cache.js")]);
  const invocation = { file, args, sandbox: sandbox ? dir.map(grant) : undefined };
  const isModule = file.endsWith(".wasm");
  if (!isModule && flags.emit) return build(file, { ...flags, staticLoad: true });
  const input = isModule ? readInput(file) : readInput(file, readSourceFile);
  if (isModule || isWasm(input)) {
    if (Object.keys(flags).length === 0) return runModule(input, invocation);
    throw new Failure(`${file} is already compiled; give compiler options to 'schwa build'`, STATUS.usage);
  }

  const job = {
    ...jobOf("compile", file, input, { ...flags, staticLoad: true }),
    granted: sandbox ? dir : undefined,
  };
  const slot = cache ? new CacheSlot(job, wantsColor()) : undefined;
  const entry = slot?.load();
  if (entry !== undefined) {
    printError(entry.warnings);
    return runModule(entry.wasm, invocation);
  }
  const { result, diagnostics, reads } = await perform(job);
  const warnings = await show(diagnostics);
  if (result === undefined) return STATUS.failure;
  slot?.store({ wasm: result.wasm, warnings }, reads);
  return runModule(result.wasm, invocation);
}

export async function check(files: string[], { json, ...flags }: CheckFlags): Promise<number> {
  const jobs = files.map((file) =>
    jobOf("check", file, readInput(file, readSourceFile), { ...flags, staticLoad: true }),
  );
  // Files that import the same library would each repeat its mistakes.
  const found = new Map<string, Diagnostic>();
  for (const job of jobs) {
    for (const each of (await perform(job)).diagnostics) {
      found.set(JSON.stringify([each.file, each.line, each.column, each.message]), each);
    }
  }
  const diagnostics = [...found.values()];
  if (json) printOutput((await import("./render.js")).renderJson(diagnostics));
  else await show(diagnostics);
  return diagnostics.some(({ severity }) => severity === "error") ? STATUS.failure : STATUS.success;
}

export async function types(files: string[], flags: CompileFlags): Promise<number> {
  // The expanded program is the first stage to have the interface, and needs no code generator.
  const jobs = files.map((file) =>
    jobOf("compile", file, readInput(file, readSourceFile), { ...flags, emit: "expanded" }),
  );
  const { writeDeclarations } = await import("./javascript.js");
  let status: number = STATUS.success;
  for (const [i, job] of jobs.entries()) {
    const { result, diagnostics } = await perform(job);
    await show(diagnostics);
    if (result === undefined) status = STATUS.failure;
    else writeDeclarations(files[i], result.interface);
  }
  return status;
}
