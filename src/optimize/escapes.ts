/**
 * Two passes that capture nothing for a continuation that is used only to escape.
 *
 * A composable continuation can move the code of a receiver to another place, from which the continuation of a
 * `call/cc` jumps back to the first, and that of a `call/ec` does not. So in a program that has those, a return
 * means the same only as the second, and an exit of `wat/exits.wat` only as the first.
 */
import { present } from "../base/assert.js";
import {
  constant,
  EXIT_HOOK,
  returning,
  RETURN_HOOK,
  type Atom,
  type Invocation,
  type Lambda,
  type Procedure,
  type Program,
} from "../ir/anf.js";
import { forEachBlock, forEachNode, isInvocation, proceduresOf, type Node } from "../ir/traverse.js";
import { Extent, Extents } from "./extent.js";
import type { Census } from "./shake.js";

/** A call that hands a continuation to a lambda of one parameter. */
interface Capture {
  readonly call: Invocation;
  readonly receiver: Lambda;
  /** Whether calling the continuation means the same as a return from the receiver, and as an exit. */
  readonly isReturn: boolean;
  readonly isExit: boolean;
}

function capturesIn(program: Program): Capture[] {
  const [full, escape] = [program.known("call/cc"), program.known("call/ec")];
  if (full === undefined && escape === undefined) return [];
  const callees: unknown[] = [full, escape, program.hooks.get(EXIT_HOOK)];
  const composes = program.known("abort-to-prompt") !== undefined;
  const lambdas = new Map<Atom, Lambda>(program.lambdas.map((lambda) => [lambda.variable, lambda]));
  const captures: Capture[] = [];
  for (const { body } of proceduresOf(program)) {
    forEachNode(body, (call) => {
      if (call.kind === "closures") for (const lambda of call.lambdas) lambdas.set(lambda.variable, lambda);
      if (!isInvocation(call) || !callees.includes(call.callee) || call.spread || call.args.length !== 1)
        return;
      const receiver = lambdas.get(call.args[0]);
      if (receiver?.clauses.length !== 1) return;
      const [{ params, rest }] = receiver.clauses;
      if (rest || params.length !== 1) return;
      const isEscape = call.callee === escape;
      captures.push({ call, receiver, isReturn: !composes || isEscape, isExit: !composes || !isEscape });
    });
  }
  return captures;
}

/**
 * Follows each continuation across procedures. One that is only ever called in tail position of its receiver
 * need only return its arguments, and one that cannot outlive its receiver is an exit.
 * Needs: ANF as it was lowered, which still has the hooks that this pass brings in.
 * Gives: ANF.
 */
export function cheapenEscapes(program: Program): void {
  const captures = capturesIn(program);
  if (captures.length === 0) return;
  const extents = new Extents(program);
  const hook = (name: string): Atom => present(program.hooks.get(name), name);
  for (const { call, receiver, isReturn, isExit } of captures) {
    const extent = extents.of(receiver.clauses[0].params[0]);
    if (extent === Extent.TAIL && isReturn) {
      call.callee = receiver.variable;
      call.args = [hook(RETURN_HOOK)];
    } else if (extent !== Extent.UNBOUNDED && isExit) {
      call.callee = hook(EXIT_HOOK);
    }
  }
}

const leavesBy = (node: Node, continuation: Atom): node is Node & { args: Atom[] } =>
  isInvocation(node) && node.callee === continuation && !node.spread && node.args.length === 1;

/** As inlined `parameterize` does. To leave it by a return would skip the way back. */
function changesDynamicEnvironment(node: Node, program: Program): boolean {
  const slot = node.kind === "prim" && node.prim.name === "%global-set!" ? node.args[0] : undefined;
  const current = program.known("current");
  return slot?.kind === "const" && current?.kind === "const" && slot.value === current.value;
}

function onlyExits({ receiver, isReturn }: Capture, program: Program, { uses }: Census): boolean {
  const [{ params, body }] = receiver.clauses;
  let [exits, isPlain] = [0, true];
  forEachNode(body, (node) => {
    if (leavesBy(node, params[0])) exits++;
    // Only a call could move the receiver.
    else if (isInvocation(node)) isPlain &&= isReturn;
    isPlain &&= !changesDynamicEnvironment(node, program);
  });
  return isPlain && exits === (uses.get(params[0]) ?? 0);
}

function returnInstead({ params: [continuation], body }: Procedure): void {
  forEachBlock(body, (block) => {
    const nodes = [...block.statements, block.end];
    const index = nodes.findIndex((node) => leavesBy(node, continuation));
    const exit = nodes[index];
    if (index < 0 || !leavesBy(exit, continuation)) return;
    block.statements = block.statements.slice(0, index);
    block.end = returning(exit.args[0]);
  });
}

/**
 * Makes returns of the calls of a continuation that only the receiver's own code calls, as an early exit from a
 * loop is once the loop has been inlined.
 * Needs: ANF, just shaken.
 * Gives: ANF.
 */
export function removeEscapes(program: Program, census: Census): void {
  const topLevel = new Set(program.lambdas);
  for (const capture of capturesIn(program)) {
    const { call, receiver } = capture;
    if (topLevel.has(receiver) || census.uses.get(receiver.variable) !== 1) continue;
    if (!onlyExits(capture, program, census)) continue;
    returnInstead(receiver.clauses[0]);
    call.callee = receiver.variable;
    call.args = [constant(false)];
  }
}
