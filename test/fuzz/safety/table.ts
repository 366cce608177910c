/** The program that holds every procedure of every public library, for explore.sld. */
import { nodeFiles } from "../../../dist/driver/node-files.js";
import { LIBRARIES_WITH_JAVASCRIPT } from "../../../dist/ir/known.js";
import { loadLibraries } from "../../../dist/libraries/standard.js";
import { isInternal } from "../../../dist/libraries/libraries.js";
import { Trial } from "../../../dist/lint/trial.js";
import { clauseFor, UNKNOWN } from "../../../dist/lint/evident.js";
import { expand } from "../../expander/support.js";
import type { Random } from "../random.js";

export interface Entry {
  readonly library: string;
  readonly name: string;
  /** The numbers of arguments to call it with. */
  readonly counts: readonly number[];
}

const CONSTANTS = `-1 0 1 3 -1073741824 1.5 1/2 #f '() 'a #\\a "" "abc" '#(1) '(1) '(1.) #u8(1) car (list) (vector)`;

const identifierOf = ({ library, name }: Omit<Entry, "counts">): string => `|${library}${name}|`;

const importsOf = (entries: readonly Omit<Entry, "counts">[]): string =>
  [...new Set(entries.map(({ library }) => library))]
    .map((library) => `(prefix ${library} |${library}|)`)
    .join(" ");

/** A procedure that several libraries export is listed once. */
export function exportedProcedures(): Entry[] {
  const exported = new Map<number, Omit<Entry, "counts">>();
  for (const [library, exports] of Object.entries(loadLibraries(nodeFiles()).index.libraries)) {
    if (isInternal(library) || LIBRARIES_WITH_JAVASCRIPT.includes(library)) continue;
    for (const [name, code] of exports) {
      if (typeof code === "number" && !exported.has(code)) exported.set(code, { library, name });
    }
  }
  const names = [...exported.values()];
  const { bindings } = expand(`(import ${importsOf(names)}) ${names.map(identifierOf).join(" ")}`);
  const definitions = new Map(bindings.map(({ variable, value }) => [variable, value]));
  const valueOf = (core) => new Trial(facts).valueOf(core);
  const facts = {
    isAssigned: () => false,
    onlyPrints: () => false,
    valueOf: (variable) => (definitions.has(variable) ? valueOf(definitions.get(variable)) : UNKNOWN),
  };
  return bindings.slice(-names.length).map(({ value }, i) => {
    const lambda = valueOf(value).closure?.lambda;
    if (lambda === undefined) return { ...names[i], counts: [0, 1, 2] };
    const most = Math.max(...lambda.clauses.map(({ params, rest }) => params.length + (rest ? 2 : 0)));
    const counts = Array.from({ length: most + 1 }, (_, count) => count);
    return { ...names[i], counts: counts.filter((count) => clauseFor(lambda, count)) };
  });
}

/** The line of the program that holds an entry's call with constants. */
export const lineOf = (entry: number, call: number, constantCalls: number): number =>
  4 + entry * (constantCalls + 1) + call;

export function programOf(entries: readonly Entry[], random: Random, constantCalls: number): string {
  const rows = entries.map((entry) => {
    const procedure = identifierOf(entry);
    const clauses = entry.counts.map((count) => {
      const args = Array.from({ length: count }, (_, i) => `a${i}`).join(" ");
      return `((${args}) (${procedure} ${args}))`;
    });
    const thunks = random.several(constantCalls, constantCalls, () => {
      const count = random.pick(entry.counts);
      return `\n(lambda () (${procedure} ${random.several(count, count, () => random.word(CONSTANTS)).join(" ")}))`;
    });
    return `(list '${procedure} ${procedure} (case-lambda ${clauses.join(" ")}) '(${entry.counts.join(" ")}) ${thunks.join("")})`;
  });
  return `(import (scheme base) (scheme case-lambda) (explore) ${importsOf(entries)})\n(explore (vector\n${rows.join("\n")}))`;
}
