/** Chooses the procedures that are resumed by a twin: a second copy of their code, which keeps the first quick. */
import type { Procedure } from "../ir/anf.js";
import { sizeOf } from "../ir/traverse.js";
import { calleesOf, hasLoop } from "./calls.js";
import type { MachineProgram } from "./program.js";

/** The large procedures of the libraries, such as the reader, are in many modules and are seldom the hot spot. */
const maxSize = ({ origin }: Procedure): number => (origin === "library" ? 100 : 400);

/**
 * For all the libraries' procedures that the user's code does not call itself, smallest first. Hardly any program
 * has so many unless it has `eval`, whose nodes are small.
 */
const LIBRARY_BUDGET = 2000;

export function chooseTwins({ hot, driven, often, behaviors }: MachineProgram): Set<Procedure> {
  const usersCall = new Set([...hot].filter(({ origin }) => origin !== "library").flatMap(calleesOf));
  const candidates = [...hot]
    .filter((procedure) => driven.has(procedure))
    .map((procedure) => ({ procedure, size: sizeOf(procedure.body) }))
    // A long loop is soon suspended, and would spend the rest of its time in the twin anyway.
    .filter(
      ({ procedure, size }) => size <= maxSize(procedure) && (often.has(procedure) || !hasLoop(procedure)),
    )
    .sort((a, b) => a.size - b.size);
  const isFree = (procedure: Procedure): boolean =>
    procedure.origin !== "library" || usersCall.has(procedure) || !behaviors.get(procedure)?.suspends;
  let spent = 0;
  return new Set(
    candidates.flatMap(({ procedure, size }) =>
      isFree(procedure) || (spent += size) <= LIBRARY_BUDGET ? procedure : [],
    ),
  );
}
