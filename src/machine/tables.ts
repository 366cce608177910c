/**
 * Chooses the counts of arguments whose unknown calls go through the module's table of functions. Picking among
 * direct calls is quicker while there are few, but a switch that many calls share predicts badly.
 * Needs: closed ANF.
 * Gives: the same, in which a procedure that only such calls reach takes its closure even if it has no use for it.
 */
import { newVar, type Procedure } from "../ir/anf.js";
import { entryFor, type ClosedProgram } from "../ir/closed.js";
import { calleesOf } from "./calls.js";

/** With more procedures than this that take a count, it gets a table. */
const MAX_SWITCH_CASES = 32;

/** Each table has a row for every code, so only the common counts get one. */
const COUNTS = [0, 1, 2, 3, 4];

export interface Tables {
  readonly counts: readonly number[];
  /** These take the limit and the closure whether they need them or not, and so stand in a table themselves. */
  readonly uniform: ReadonlySet<Procedure>;
}

export function chooseTables({ procedures, codes, hooks, entries }: ClosedProgram): Tables {
  const counts = COUNTS.filter(
    (count) => codes.filter((code) => entryFor(code, count)).length > MAX_SWITCH_CASES,
  );
  const uniform = new Set<Procedure>();
  if (counts.length === 0) return { counts, uniform };
  const calledByName = new Set([...procedures.flatMap(calleesOf), ...hooks.values(), ...entries.values()]);
  for (const entry of codes.flatMap((code) => code.entries)) {
    const { procedure, rest, required } = entry;
    if (rest || !counts.includes(required) || calledByName.has(procedure)) continue;
    if (!entry.takesClosure) procedure.params.unshift(newVar("closure"));
    entry.takesClosure = true;
    uniform.add(procedure);
  }
  return { counts, uniform };
}
