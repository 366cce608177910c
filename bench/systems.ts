/** The Scheme systems that are timed. Each compiles a program ahead of time, with its checks on. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execute, type Command, type Program } from "./programs.js";

export interface System {
  readonly name: string;
  readonly installed: boolean;
  /** Compiles into a folder that is the program's own, and gives the command that runs the result. */
  prepare(program: Program, folder: string): Command;
}

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const isInstalled = (executable: string): boolean => spawnSync(executable, ["--version"]).status === 0;

export const SCHWA_BIN = here("../dist/cli/schwa.cjs");

/** Builds the module unless it is there already, and gives its path. */
export function moduleOf(program: Program, folder: string, ...flags: string[]): string {
  const wasm = join(folder, `schwa${flags.join("")}.wasm`);
  if (!existsSync(wasm)) execute([process.execPath, SCHWA_BIN, "build", program.file, "-o", wasm, ...flags]);
  return wasm;
}

export const SCHWA: System = {
  name: "Schwa",
  installed: true,
  prepare: (program, folder) => [process.execPath, SCHWA_BIN, "run", moduleOf(program, folder)],
};

const standInsOf = (program: Program, ending: string): string[] =>
  [".peers.scm", ending].flatMap((each) => program.companion(each) ?? []);

export const CHEZ: System = {
  name: "Chez",
  installed: isInstalled("scheme"),
  prepare(program, folder) {
    const compiled = join(folder, "chez.so");
    const preludes = [here("chez/prelude.ss"), ...standInsOf(program, ".chez.ss")];
    const isR6rs = readFileSync(program.file, "utf8").startsWith("#!r6rs");
    const files = [...(isR6rs ? [] : preludes), program.file];
    execute(["scheme", "--script", here("chez/build.ss"), compiled, ...files]);
    return ["scheme", "--program", compiled];
  },
};

/** The first `import` form, with import sets up to three levels deep. */
const IMPORTS = /^\(import(?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*\)/m;
/** An import set of a library that is not in the report. */
const OTHER_IMPORT =
  /\((?:only|except|rename|prefix)\s+\((?:srfi|schwa) \w+\)(?:[^()]|\([^()]*\))*\)|\((?:srfi|schwa) \w+\)/g;

function guileSource(program: Program): string {
  const text = readFileSync(program.file, "utf8");
  const standIns = standInsOf(program, ".guile.scm").map((file) => readFileSync(file, "utf8"));
  if (standIns.length === 0) return text;
  return text.replace(IMPORTS, (form) => `${form.replace(OTHER_IMPORT, "")}\n${standIns.join("")}`);
}

export const GUILE: System = {
  name: "Guile",
  installed: isInstalled("guile"),
  prepare(program, folder) {
    const [source, compiled] = [join(folder, "guile.scm"), join(folder, "guile.go")];
    const evaluate = (code: string): Command => ["guile", "--r7rs", "--no-auto-compile", "-c", code];
    writeFileSync(source, guileSource(program));
    const [from, to] = [JSON.stringify(source), JSON.stringify(compiled)];
    execute(
      evaluate(`((@ (system base compile) compile-file) ${from} #:output-file ${to} #:optimization-level 3)`),
    );
    return evaluate(`(load-compiled ${to})`);
  },
};
