/**
 * Marks the user's procedures that no loop or recursion leads to, and that so run a bounded number of times. One
 * that is passed as a value may be called in any loop, unless it is a thunk.
 * Needs: ANF.
 * Gives: the same.
 */
import { components } from "../base/graph.js";
import type { Atom, Block, Lambda, Procedure, Program } from "../ir/anf.js";
import { forEachOperand, isInvocation, type Node } from "../ir/traverse.js";

export function markRareProcedures(program: Program): void {
  const lambdas = new Map<Atom | Procedure, Lambda>();
  const add = (lambda: Lambda): unknown =>
    lambda.clauses.some(({ origin }) => origin !== "library") && lambdas.set(lambda.variable, lambda);
  program.lambdas.forEach(add);

  const mentions = new Map<Lambda, Lambda[]>();
  const often = new Set<Lambda>();
  for (const lambda of lambdas.values()) {
    const mentioned: Lambda[] = [];
    mentions.set(lambda, mentioned);
    const visit = (node: Node, inLoop: boolean): void =>
      forEachOperand(node, (atom) => {
        const other = lambdas.get(atom);
        if (other === undefined) return;
        mentioned.push(other);
        const isPassed = !isInvocation(node) || node.args.includes(atom);
        if (inLoop || (isPassed && other.clauses.some(({ params }) => params.length > 0))) often.add(other);
      });
    const walk = ({ statements, end }: Block, inLoop: boolean): void => {
      for (const node of statements) {
        inLoop ||= node.kind === "loop";
        if (node.kind === "closures") node.lambdas.forEach(add);
        visit(node, inLoop);
        if (node.kind === "when" || node.kind === "join") walk(node.body, inLoop);
      }
      visit(end, inLoop);
    };
    for (const { body } of lambda.clauses) walk(body, false);
  }

  const next = (lambda: Lambda): Lambda[] => mentions.get(lambda) ?? [];
  for (const group of components(lambdas.values(), next))
    if (group.length > 1 || next(group[0]).includes(group[0])) for (const lambda of group) often.add(lambda);
  for (const lambda of often) for (const other of next(lambda)) often.add(other);
  for (const lambda of lambdas.values())
    for (const clause of lambda.clauses) clause.rare = !often.has(lambda);
}
