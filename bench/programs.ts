/**
 * A benchmark is a NAME.scm beside a NAME.out, the output that it must print. NAME.in, if there is one, is its
 * standard input. NAME.chez.ss and NAME.guile.scm hold definitions that stand in for its imports of SRFIs
 * and of Schwa's own libraries, and NAME.peers.scm those that serve both.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

export interface Program {
  readonly name: string;
  readonly file: string;
  readonly input: string;
  readonly output: string;
  /** The path of NAME + `ending`, if there is such a file. */
  readonly companion: (ending: string) => string | undefined;
}

export type Command = readonly [executable: string, ...args: string[]];

const MAX_SECONDS = 600;

export function findPrograms(folder: string, filter: RegExp): Program[] {
  const names = readdirSync(folder).flatMap((file) => /^(.*)\.out$/.exec(file)?.[1] ?? []);
  return names
    .filter((name) => filter.test(name))
    .sort()
    .map((name) => {
      const path = (ending: string): string => resolve(folder, name + ending);
      const companion = (ending: string) => (existsSync(path(ending)) ? path(ending) : undefined);
      const input = companion(".in") ? readFileSync(path(".in"), "utf8") : "";
      return { name, file: path(".scm"), input, output: readFileSync(path(".out"), "utf8"), companion };
    });
}

/** Runs a command to its end, and throws unless it succeeds. */
export function execute([executable, ...args]: Command, input = "", cwd?: string): string {
  const { error, status, signal, stdout, stderr } = spawnSync(executable, args, {
    input,
    cwd,
    encoding: "utf8",
    timeout: MAX_SECONDS * 1000,
    maxBuffer: 2 ** 28,
  });
  // A program is free to end without reading its input.
  if (error && (error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  if (status !== 0) throw new Error(`status ${status ?? signal}: ${stderr.trim().slice(-400)}`);
  return stdout;
}

/** The seconds that the whole process takes, in the program's folder. Throws if its output is wrong. */
export function timeRun(command: Command, program: Program): number {
  const start = performance.now();
  const output = execute(command, program.input, resolve(program.file, ".."));
  const seconds = (performance.now() - start) / 1000;
  if (output === program.output) return seconds;
  const [got, wanted] = [output.split("\n"), program.output.split("\n")];
  const line = [...got, undefined].findIndex((text, i) => text !== wanted[i]);
  throw new Error(`line ${line + 1} is ${JSON.stringify(got[line])}, not ${JSON.stringify(wanted[line])}`);
}
