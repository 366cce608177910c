/** The passes between closure conversion and code generation, which decide how procedures meet the machine. */
import { EXHAUSTION_HOOK, FAILURE_HOOK, type Loop, type Procedure } from "../ir/anf.js";
import type { ClosedProgram } from "../ir/closed.js";
import { expandArithmetic } from "./arithmetic.js";
import {
  atomicProcedures,
  calleesOf,
  hasLoop,
  hotProcedures,
  keepLibraryCallers,
  oftenEntered,
  reachableFrom,
} from "./calls.js";
import { addCatchingCalls } from "./catches.js";
import { longLoops } from "./long-loops.js";
import { packVariables } from "./pack.js";
import { addPolls, type Behavior } from "./polls.js";
import { settle, speculate } from "./speculate.js";
import { chooseTwins } from "./twins.js";
import { unbox, unboxParameters, type Unboxed } from "./unbox.js";

export interface MachineProgram extends ClosedProgram {
  readonly behaviors: ReadonlyMap<Procedure, Behavior>;
  readonly unboxed: Unboxed;
  /** These are among the procedures, but are only ever resumed. */
  readonly fallbacks: ReadonlySet<Procedure>;
  readonly atomic: ReadonlySet<Procedure>;
  /** These allocate and store inline. */
  readonly hot: ReadonlySet<Procedure>;
  /** These are resumed by a second copy of their code, which keeps the first as quick as it can be. */
  readonly twinned: ReadonlySet<Procedure>;
  /** The loops that stop now and then, with what each turn takes off the limit. */
  readonly counted: ReadonlyMap<Loop, number>;
}

export interface MachineOptions {
  /** Whether to spend code on speed. That needs the types of flow analysis. */
  readonly forSpeed: boolean;
  readonly strip: boolean;
}

export function fitToMachine(program: ClosedProgram, { forSpeed, strip }: MachineOptions): MachineProgram {
  const { hooks, entries, codes } = program;
  program.procedures.forEach(packVariables);
  const atomic = atomicProcedures(program);
  const hot = forSpeed ? hotProcedures(program) : new Set<Procedure>();
  const often = oftenEntered(program.procedures);
  if (!strip) keepLibraryCallers(program.procedures);
  program.procedures.forEach(addCatchingCalls);

  const fallbackOf = new Map<Procedure, Procedure>();
  for (const procedure of program.procedures) {
    const fallback =
      hot.has(procedure) && !atomic.has(procedure) ? speculate(procedure, often.has(procedure)) : undefined;
    expandArithmetic(procedure, hooks, hot.has(procedure) ? "always" : "never");
    if (fallback === undefined || !settle(procedure, fallback)) continue;
    expandArithmetic(fallback, hooks, "in loops");
    fallbackOf.set(procedure, fallback);
    if (hasLoop(fallback)) hot.add(fallback);
    if (often.has(procedure)) often.add(fallback);
  }

  const ways = codes.flatMap((code) => code.entries);
  const roots = [
    ...entries.values(),
    ...[FAILURE_HOOK, EXHAUSTION_HOOK].flatMap((name) => hooks.get(name) ?? []),
  ];
  const procedures = [
    ...reachableFrom([...roots, ...ways.map(({ procedure }) => procedure)], (procedure) => {
      const fallback = fallbackOf.get(procedure);
      return fallback ? [...calleesOf(procedure), fallback] : calleesOf(procedure);
    }),
  ];
  const fallbacks = new Set(fallbackOf.values());
  const unboxed: Unboxed = new Map();
  for (const procedure of procedures) unboxParameters(procedure, unboxed);
  for (const procedure of procedures)
    unbox(procedure, unboxed, {
      share: !fallbacks.has(procedure),
      inline: hot.has(procedure) && !atomic.has(procedure),
    });

  const counted = new Map(
    procedures
      .filter((procedure) => procedure.origin !== "library" || hot.has(procedure))
      .flatMap((procedure) => [...longLoops(procedure, often.has(procedure))]),
  );
  const behaviors = addPolls(procedures, {
    atomic,
    fallbacks,
    listTakers: new Set(ways.filter(({ rest }) => rest).map(({ procedure }) => procedure)),
    counted,
  });
  const twinned = chooseTwins(hot, often, behaviors);
  return { ...program, procedures, behaviors, unboxed, fallbacks, atomic, hot, twinned, counted };
}
