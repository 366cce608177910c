/**
 * Captures nothing for a `call/cc` whose continuation is only ever called by the receiver's own code, as an
 * early exit from a loop is once the loop has been inlined: each such call is a return from the receiver.
 * Needs: ANF, just shaken.
 * Gives: ANF.
 */
import { constant, returning, type Atom, type Lambda, type Procedure, type Program } from "../ir/anf.js";
import { forEachBlock, forEachNode, isInvocation, proceduresOf, type Node } from "../ir/traverse.js";
import type { Census } from "./shake.js";

const isExit = (node: Node, continuation: Atom): node is Node & { args: Atom[] } =>
  isInvocation(node) && node.callee === continuation && !node.spread && node.args.length === 1;

/** As inlined `parameterize` does. To leave it by a return would skip the way back. */
function changesDynamicEnvironment(node: Node, program: Program): boolean {
  const slot = node.kind === "prim" && node.prim.name === "%global-set!" ? node.args[0] : undefined;
  const current = program.known("current");
  return slot?.kind === "const" && current?.kind === "const" && slot.value === current.value;
}

function onlyExits({ params, rest, body }: Procedure, program: Program, { uses }: Census): boolean {
  let [exits, isPlain] = [0, !rest && params.length === 1];
  forEachNode(body, (node) => {
    if (isExit(node, params[0])) exits++;
    isPlain &&= !changesDynamicEnvironment(node, program);
  });
  return isPlain && exits === (uses.get(params[0]) ?? 0);
}

function returnInstead({ params: [continuation], body }: Procedure): void {
  forEachBlock(body, (block) => {
    const nodes = [...block.statements, block.end];
    const index = nodes.findIndex((node) => isExit(node, continuation));
    const exit = nodes[index];
    if (index < 0 || !isExit(exit, continuation)) return;
    block.statements = block.statements.slice(0, index);
    block.end = returning(exit.args[0]);
  });
}

export function removeEscapes(program: Program, census: Census): void {
  const capture = program.known("call/cc");
  const lambdas = new Map<Atom, Lambda>();
  for (const { body } of capture ? proceduresOf(program) : []) {
    forEachNode(body, (node) => {
      if (node.kind === "closures") for (const lambda of node.lambdas) lambdas.set(lambda.variable, lambda);
      if (!isInvocation(node) || node.callee !== capture || node.spread || node.args.length !== 1) return;
      const receiver = lambdas.get(node.args[0]);
      if (receiver?.clauses.length !== 1 || census.uses.get(receiver.variable) !== 1) return;
      if (!onlyExits(receiver.clauses[0], program, census)) return;
      returnInstead(receiver.clauses[0]);
      node.callee = receiver.variable;
      node.args = [constant(false)];
    });
  }
}
