/** Finds the loads that must wait for run time, because the program could write their files first. */
import type { Core } from "../ir/core.js";
import { JAVASCRIPT_LIBRARY, type KnownName } from "../ir/known.js";
import { folderOf } from "../libraries/paths.js";
import { variablesOf, type MainFile, type Program } from "../libraries/program.js";
import { Running } from "./running.js";

/** Each takes a file's name first. */
const WRITERS: readonly KnownName[] = [
  ...(["open-output-file", "open-binary-output-file", "delete-file"] as const),
  ...(["call-with-output-file", "with-output-to-file"] as const),
];

/** Evaluated code can write any file, and can also define macros that a later file needs. */
const EVALUATORS: readonly KnownName[] = ["eval", "load", "test-read-eval-string"];

/** Some file systems ignore case. */
const baseName = (path: string): string => path.slice(folderOf(path).length).toLowerCase();

/** How many of the loads that were compiled in come before the first that should not have been. */
export function countSafeLoads(program: Program, { bindings, loads, namespace }: MainFile): number {
  if (loads.length === 0 || program.cx.script.copies.has(namespace.name("load"))) return 0;
  const writers = new Set(WRITERS.map((name) => program.known(name)));
  const unpredictable = new Set([
    ...writers,
    ...EVALUATORS.map((name) => program.known(name)),
    ...variablesOf(program.loaded.get(JAVASCRIPT_LIBRARY)).values(),
    program.known("imported-value"),
  ]);
  // Until a script's own definition of a standard name has run, the name is the standard one.
  const undefinedYet = new Map(bindings.map(({ variable, fallback }) => [variable, fallback]));

  const written = new Set<string>();
  const predicted = new Set<Core>();
  let writesAny = false;
  const running = new Running((core) => {
    if (core.kind === "ref" && !predicted.has(core))
      writesAny ||= unpredictable.has(undefinedYet.get(core.variable) ?? core.variable);
    if (core.kind !== "call" || core.callee.kind !== "ref" || !writers.has(core.callee.variable)) return;
    const name = core.args.at(0);
    if (name?.kind !== "const" || typeof name.value !== "object" || name.value.kind !== "string") return;
    written.add(baseName(name.value.text));
    predicted.add(core.callee);
  });

  for (const binding of program.bindings) running.pass(binding);
  let next = 0;
  const first = loads.findIndex(({ path, time }) => {
    for (; next < bindings.length && bindings[next].time < time; next++) {
      running.pass(bindings[next]);
      undefinedYet.delete(bindings[next].variable);
    }
    return writesAny || written.has(baseName(path));
  });
  return first < 0 ? loads.length : first;
}
