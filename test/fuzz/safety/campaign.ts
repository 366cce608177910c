/**
 * Memory safety: whatever a procedure is given, the outcome is a result or a Scheme error. And a call that the
 * compiler warns of does fail.
 */
import { fileURLToPath } from "node:url";
import { compile } from "../../../dist/index.js";
import { runInProcess } from "../../support/in-process.js";
import { Random } from "../random.js";
import { exportedProcedures, lineOf, programOf, type Entry } from "./table.js";

export interface Plan {
  readonly seed: number;
  /** How many lists of right arguments to spoil, for each procedure and count. */
  readonly rounds: number;
  /** How many calls with constant arguments to compile, for each procedure. */
  readonly constantCalls: number;
  readonly options?: object;
}

export interface Summary {
  procedures: number;
  calls: number;
  /** The calls that returned. */
  results: number;
  readonly faults: string[];
}

const MAX_HEAP = 16 * 2 ** 20;
const PATIENCE_SECONDS = 60;
const EXHAUSTED = /out of memory/;
/** These are defined to go on for as long as their argument does. */
const FOLLOWS_TO_THE_END = /^(write-simple|generator-.*|lseq.*)$/;
/** These take a count of seconds, and make a very long wait in parts. */
const WAITS = /^(sleep|thread-sleep!|thread-join!|mutex-(un)?lock!)$/;
const ENDS_THE_PROGRAM = /^((emergency-)?exit|thread-terminate!)$/;

type Explore = (index: number, flags: string, rounds?: number) => ReturnType<typeof runInProcess>;

/**
 * One call for each type of object that the libraries make, as (procedure sample ...). To start the module takes longer
 * than most searches, so each run goes on from procedure to procedure until one makes a new type.
 */
function findRecipes(entries: readonly Entry[], explore: Explore, recipes: Map<string, string>): void {
  for (let index = 0; index < entries.length; index++) {
    const { stderr } = explore(index, "samples large endless", 1);
    index = Number([...stderr.matchAll(/^\(trying (\d+)\)$/gm)].at(-1)?.[1] ?? index);
    const [, type, choices] = /^\(sample (".*") \(([\d ]*)\)\)$/m.exec(stderr) ?? [];
    if (type !== undefined) recipes.set(type, `(${type} ${index} ${choices})`);
  }
}

export async function testSafety({ seed, rounds, constantCalls, options }: Plan): Promise<Summary> {
  const entries = exportedProcedures();
  const source = programOf(entries, new Random(seed), constantCalls);
  const filename = fileURLToPath(new URL("table.scm", import.meta.url));
  const { wasm, diagnostics } = await compile(source, { filename, maxHeap: MAX_HEAP, ...options });
  const module = new WebAssembly.Module(wasm);
  const warnings = new Map(diagnostics.map(({ line, message }) => [line, message]));

  const recipes = new Map<string, string>();
  const explore: Explore = (index, flags, times = rounds) => {
    const order = `(${index} ${seed * 10007 + index} ${times} (${flags}) (${[...recipes.values()].join(" ")}))`;
    return runInProcess(module, order, PATIENCE_SECONDS);
  };
  findRecipes(entries, explore, recipes);

  const summary: Summary = { procedures: entries.length, calls: 0, results: 0, faults: [] };
  entries.forEach(({ library, name }, index) => {
    let flags = FOLLOWS_TO_THE_END.test(name) ? "endless" : WAITS.test(name) ? "large" : "";
    let { status, stderr } = explore(index, flags);
    // To be asked for a list of a billion elements is a fair reason to run out of memory.
    if (status === 70 && EXHAUSTED.test(stderr)) ({ status, stderr } = explore(index, (flags += " large")));
    const [done, calls = 0, results = 0] = /^\(done (\d+) (\d+)\)$/m.exec(stderr) ?? [];
    for (const [, call] of stderr.matchAll(/^\(returned (\d+)\)$/gm)) {
      const warning = warnings.get(lineOf(index, Number(call), constantCalls));
      if (warning) summary.faults.push(`${library} ${name}: returned, in spite of the warning ${warning}`);
    }
    summary.calls += Number(calls);
    summary.results += Number(results);
    if (typeof status === "number" && (done || ENDS_THE_PROGRAM.test(name))) return;
    const lastCall = explore(index, `${flags} verbose`)
      .stderr.match(/^\(call.*/gm)
      ?.at(-1);
    summary.faults.push(`${library} ${name}: ${status} ${stderr.slice(0, 200)} after ${lastCall}`);
  });
  return summary;
}
