/** The passes over ANF, in their order: the optimizer's, and after closure conversion the machine's. */
import { analyzeFlow } from "../flow/analyze.js";
import { pruneProgram } from "../flow/prune.js";
import type { Procedure, Program } from "../ir/anf.js";
import { proceduresOf, sizeOf, type Node } from "../ir/traverse.js";
import type { Form } from "../ir/verify.js";
import { keepLibraryCallers } from "../machine/calls.js";
import { addCatchingCalls } from "../machine/catches.js";
import { markFinalCalls } from "../machine/errors.js";
import { inlineClosures } from "../machine/inline-closures.js";
import { packVariables } from "../machine/pack.js";
import { pollingFault } from "../machine/polls.js";
import {
  addAllPolls,
  classifyProcedures,
  dropUnusedProcedures,
  expandAllArithmetic,
  speculateWhereHot,
  unboxAll,
  type MachineProgram,
} from "../machine/program.js";
import { chooseTables } from "../machine/tables.js";
import { chooseTwins } from "../machine/twins.js";
import { unboxingFault } from "../machine/unbox.js";
import { openBoxes } from "../optimize/boxes.js";
import { cheapenEscapes, removeEscapes } from "../optimize/escapes.js";
import {
  FOR_LARGE_PROGRAMS,
  FOR_SIZE,
  FOR_SPEED,
  UNROLLED_SIZE,
  type Budgets,
} from "../optimize/inlining.js";
import { markRareProcedures } from "../optimize/rarity.js";
import { shake } from "../optimize/shake.js";
import { simplify } from "../optimize/simplify.js";
import type { Level } from "./options.js";

export interface Pass<P = Program> {
  readonly name: string;
  readonly run: (program: P) => unknown;
  /** How the language of its output differs from that of its input. */
  readonly adds?: readonly Form[];
  readonly drops?: readonly Form[];
  /** Says how a node breaks the pass's other promises, if it does. */
  readonly fault?: (node: Node, where: Procedure, program: P) => string | false;
}

/** What lowering gives, and every pass of the optimizer keeps to. */
export const LOWERED_FORMS: readonly Form[] = [
  "closures",
  "generic arithmetic",
  "%unlikely",
  "%catch!",
  "%never-returns",
];

/** Past this many statements of its own, a program gets less inlining and fewer rounds, to build in good time. */
const LARGE_PROGRAM = 8000;

/** Past this many it gets just one. */
const HUGE_PROGRAM = 50_000;

/**
 * Up to this many, a program is mostly library code that it can never run. It is quicker to cut that at once than
 * to simplify it first.
 */
const SMALL_PROGRAM = 100;

const SHAKE: Pass = { name: "shake", run: shake };

const MARK_RARE: Pass = { name: "mark rare procedures", run: markRareProcedures };

const CHEAPEN_ESCAPES: Pass = { name: "cheapen escapes", run: cheapenEscapes };

const REMOVE_ESCAPES: Pass = {
  name: "remove escapes",
  run: (program) => removeEscapes(program, shake(program)),
};

const OPEN_BOXES: Pass = {
  name: "open boxes",
  run(program) {
    shake(program);
    openBoxes(program);
  },
};

const simplifyWith = (budgets: Budgets): Pass => ({
  name: "simplify",
  run: (program) => simplify(program, shake(program), budgets),
});

const flow = (isLast: boolean): Pass => ({
  name: "flow analysis",
  run(program) {
    shake(program);
    pruneProgram(program, analyzeFlow(program, isLast));
  },
});

/**
 * Inlining a higher-order procedure shows the next round a call of its argument. Flow analysis then resolves
 * calls and cuts cases, which makes more procedures small. It also comes last, since the passes after these
 * rely on the types that it leaves.
 */
export function passesFor(level: Level, program: Program): Pass[] {
  if (level === 0) return [SHAKE];
  const size = proceduresOf(program).reduce(
    (sum, { body, origin }) => sum + (origin === "library" ? 0 : sizeOf(body)),
    0,
  );
  if (size > LARGE_PROGRAM) {
    const round = simplifyWith(level === "s" ? FOR_SIZE : FOR_LARGE_PROGRAMS);
    const more = size > HUGE_PROGRAM ? [] : [round];
    return [CHEAPEN_ESCAPES, MARK_RARE, round, ...more, OPEN_BOXES, flow(true), SHAKE];
  }
  const round = simplifyWith(level === "s" ? FOR_SIZE : FOR_SPEED);
  const last = level === "s" ? round : simplifyWith({ ...FOR_SPEED, unrolled: UNROLLED_SIZE });
  const first = [CHEAPEN_ESCAPES, ...(size <= SMALL_PROGRAM ? [flow(false)] : [])];
  return [...first, round, round, flow(false), REMOVE_ESCAPES, OPEN_BOXES, last, flow(true), SHAKE];
}

export const CLOSURE_CONVERSION = {
  name: "convert closures",
  adds: ["allocate", "direct call"],
  drops: ["closures"],
} as const;

export function machinePassesFor(level: Level, strip: boolean): Pass<MachineProgram>[] {
  return [
    { name: "choose tables", run: (program) => (program.tables = chooseTables(program)) },
    {
      name: "mark final calls",
      run: (program) => (program.raisers = markFinalCalls(program.procedures)),
      drops: ["%never-returns"],
    },
    { name: "pack variables", run: ({ procedures }) => procedures.forEach(packVariables) },
    { name: "classify procedures", run: (program) => classifyProcedures(program, level === 2) },
    { name: "inline closures", run: inlineClosures },
    { name: "keep callers", run: ({ procedures }) => strip || keepLibraryCallers(procedures) },
    {
      name: "add catching calls",
      run: ({ procedures }) => procedures.forEach(addCatchingCalls),
      adds: ["catching call"],
      drops: ["%catch!"],
    },
    { name: "speculate", run: speculateWhereHot, adds: ["guess", "checkpoint", "bail"] },
    {
      name: "expand arithmetic",
      run: expandAllArithmetic,
      drops: ["generic arithmetic", "guess", "%unlikely"],
    },
    { name: "drop unused procedures", run: dropUnusedProcedures },
    { name: "unbox", run: unboxAll, fault: (node, _, { unboxed }) => unboxingFault(node, unboxed) },
    {
      name: "add polls",
      run: addAllPolls,
      adds: ["poll"],
      fault: (node, where, { behaviors }) => pollingFault(node, where, behaviors),
    },
    {
      name: "choose twins",
      run: (program) => (program.twinned = chooseTwins(program)),
    },
  ];
}
