/** The graph of direct calls, and what can be told from it alone. */
import { components } from "../base/graph.js";
import { memo } from "../base/maps.js";
import { newVar, returning, type Invocation, type Procedure } from "../ir/anf.js";
import type { ClosedProgram } from "../ir/closed.js";
import {
  forEachBlock,
  forEachNode,
  forEachStatement,
  isInvocation,
  sizeOf,
  type Node,
} from "../ir/traverse.js";
import { PRIMITIVES } from "../prims/table.js";

export function invocationsIn({ body }: Procedure): (Node & Invocation)[] {
  const found: (Node & Invocation)[] = [];
  forEachNode(body, (node) => isInvocation(node) && found.push(node));
  return found;
}

export const calleesOf = (procedure: Procedure): Procedure[] =>
  invocationsIn(procedure).flatMap(({ callee }) => (callee.kind === "procedure" ? callee : []));

export function reachableFrom(roots: Iterable<Procedure>, next = calleesOf): Set<Procedure> {
  const reached = new Set(roots);
  for (const procedure of reached) for (const callee of next(procedure)) reached.add(callee);
  return reached;
}

function holds({ body }: Procedure, test: (node: Node) => boolean): boolean {
  let found = false;
  forEachNode(body, (node) => (found ||= test(node)));
  return found;
}

export const hasLoop = (procedure: Procedure): boolean => holds(procedure, ({ kind }) => kind === "loop");

/**
 * The procedures that generic arithmetic may reach. They never poll, so calling one needs no way to resume,
 * and they check for room whenever they allocate.
 */
export const atomicProcedures = ({ hooks }: ClosedProgram): Set<Procedure> =>
  reachableFrom(PRIMITIVES.flatMap(({ generic }) => (generic && hooks.get(generic.hook)) ?? []));

/** Engines take too long over more than one copy of a larger procedure. */
const MAX_HOT_SIZE = 2500;
/** In a larger program, the procedures that loop or recur get the copies first. */
const MAX_HOT_TOTAL = 40_000;

/** The procedures that are worth more code: all but those that run once, or only as a program ends. */
export function hotProcedures({ procedures }: ClosedProgram): Set<Procedure> {
  const loops = (procedure: Procedure): boolean =>
    holds(procedure, (node) => node.kind === "loop" || (isInvocation(node) && node.callee === procedure));
  const exits = (procedure: Procedure): boolean =>
    procedure.origin === "library" &&
    holds(procedure, (node) => node.kind === "prim" && node.prim.name === "%exit");
  const roots = procedures.filter(
    (p) => p.origin === "user" || p.dispatched || (p.origin === "top-level" && loops(p)),
  );
  const candidates = [
    ...reachableFrom(roots, (procedure) => calleesOf(procedure).filter((callee) => !exits(callee))),
  ];
  const rank = (procedure: Procedure): number =>
    procedure.origin === "library" ? 0 : loops(procedure) ? 1 : 2;
  const ranked = candidates.map((procedure) => ({
    procedure,
    rank: rank(procedure),
    size: sizeOf(procedure.body),
  }));
  const hot = new Set<Procedure>();
  let total = 0;
  for (const { procedure, size } of ranked.sort((a, b) => a.rank - b.rank)) {
    if (size <= MAX_HOT_SIZE && (total += size) <= MAX_HOT_TOTAL) hot.add(procedure);
  }
  return hot;
}

/** The procedures that are called from a loop or from a recursion, and so are entered again and again. */
export function oftenEntered(procedures: readonly Procedure[]): Set<Procedure> {
  // A thunk is more often the body of a whole task, as under `dynamic-wind` or a timer, than one step of it.
  const reached = ({ callee, targets = [], args }: Invocation): readonly Procedure[] =>
    callee.kind === "procedure" ? [callee] : args.length > 0 ? targets : [];
  const graph = new Map(
    procedures.map((procedure) => [procedure, invocationsIn(procedure).flatMap(reached)]),
  );
  const next = (procedure: Procedure): Procedure[] => graph.get(procedure) ?? [];
  const roots = components(procedures, next).flatMap((group) =>
    group.length > 1 || next(group[0]).includes(group[0]) ? group : [],
  );
  for (const { body } of procedures)
    forEachStatement(body, (node, inLoop) => inLoop && node.kind === "call" && roots.push(...reached(node)));
  return reachableFrom(roots, next);
}

/**
 * Makes ordinary calls of the user's tail calls into the standard libraries, so that an error there finds
 * the caller's frame. That is safe for a callee that never passes control back by a tail call of its own.
 */
export function keepLibraryCallers(procedures: readonly Procedure[]): void {
  const tailCalls = (procedure: Procedure): Invocation[] =>
    invocationsIn(procedure).filter(({ kind }) => kind === "tailcall");
  const verdicts = new Map<Procedure, boolean>();
  const staysInLibrary = (root: Procedure): boolean =>
    memo(verdicts, root, () => {
      const next = (procedure: Procedure): Procedure[] =>
        procedure.origin === "library"
          ? tailCalls(procedure).flatMap(({ callee }) => (callee.kind === "procedure" ? callee : []))
          : [];
      return [...reachableFrom([root], next)].every(
        (procedure) =>
          procedure.origin === "library" &&
          !holds(procedure, (node) => node.kind === "prim" && node.prim.name === "%keep-tail-calls") &&
          tailCalls(procedure).every(({ callee }) => callee.kind === "procedure"),
      );
    });
  for (const { body, origin } of procedures) {
    if (origin === "library") continue;
    forEachBlock(body, (block) => {
      const { end } = block;
      if (
        end.kind !== "tailcall" ||
        !end.site ||
        end.callee.kind !== "procedure" ||
        !staysInLibrary(end.callee)
      )
        return;
      const target = newVar("t");
      block.statements.push({ ...end, kind: "call", target });
      block.end = returning(target);
    });
  }
}
