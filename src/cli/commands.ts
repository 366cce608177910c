/** What `build`, `run`, `check` and `types` do. Each returns the exit status. */
import { dirname, format, isAbsolute, parse, relative, sep } from "node:path";
import { isatty } from "node:tty";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../base/diagnostics.js";
import { readSourceFile } from "../driver/node-files.js";
import { withSourceUrls } from "../driver/source-map.js";
import { isWasm } from "../host/module.js";
import { compileToRun, jobOf, perform, show, type CompileFlags } from "./compiling.js";
import { Failure, readInput, STATUS } from "./failure.js";
import { checkDestination, printOutput, writeOutput } from "./output.js";
import { printable, printError } from "./terminal.js";
import type { Round } from "./watch.js";

export type BuildFlags = CompileFlags & { output?: string; js?: boolean; inline?: boolean };
export type RunFlags = CompileFlags & { sandbox?: boolean; dir?: string[]; cache: boolean };
export type CheckFlags = CompileFlags & { json?: boolean };

/** The URL by which the file `from` refers to `to`. On Windows, one on another drive has no relative one. */
function urlFrom(from: string, to: string): string {
  const path = relative(dirname(from), to);
  return isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join("/");
}

export async function build(
  file: string,
  { output, js, inline, ...flags }: BuildFlags,
  round?: Round,
): Promise<number> {
  const destination =
    output ?? (flags.emit ? "-" : format({ ...parse(file), base: undefined, ext: ".wasm" }));
  const outputName = destination === "-" ? undefined : destination;
  const job = jobOf("compile", file, readInput(file, round?.read ?? readSourceFile), {
    ...flags,
    outputName,
  });
  if (destination === "-" && !flags.emit && isatty(1)) {
    throw new Failure("will not write a binary module to a terminal", STATUS.usage);
  }
  if (js && (flags.emit || !destination.endsWith(".wasm"))) {
    throw new Failure("--js needs a .wasm file to write beside, and no --emit", STATUS.usage);
  }
  if (inline && !js) throw new Failure("--inline needs --js", STATUS.usage);
  const { result, diagnostics, reads } = await perform(job, round);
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

export async function run(file: string, args: string[], runFlags: RunFlags, round?: Round): Promise<number> {
  const { sandbox, dir = [], cache, ...flags } = runFlags;
  if (!sandbox && dir.length > 0) {
    throw new Failure(
      "--dir needs --sandbox: without it, a program already reaches every file",
      STATUS.usage,
    );
  }
  const { grant, runModule } = await import("./run-module.js");
  const invocation = { file, args, granted: sandbox ? dir : undefined };
  dir.forEach(grant);
  const start = async (wasm: Uint8Array): Promise<number> =>
    round
      ? (await import("./child.js")).runInChild(wasm, invocation, { signal: round.signal })
      : runModule(wasm, invocation);
  const isModule = file.endsWith(".wasm");
  if (!isModule && flags.emit) return build(file, { ...flags, staticLoad: true }, round);
  const input = readInput(file, round?.read ?? (isModule ? undefined : readSourceFile));
  if (isModule || isWasm(input)) {
    if (Object.keys(flags).length === 0) return start(input);
    throw new Failure(`${file} is already compiled; give compiler options to 'schwa build'`, STATUS.usage);
  }

  const job = {
    ...jobOf("compile", file, input, { ...flags, staticLoad: true }),
    granted: invocation.granted,
  };
  const wasm = await compileToRun(job, cache, round);
  return wasm === undefined ? STATUS.failure : start(wasm);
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
