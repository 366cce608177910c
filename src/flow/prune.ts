/**
 * Acts on what flow analysis found: cuts the code that cannot run, and replaces each variable that has one
 * value with that value.
 */
import {
  clauseFor,
  constant,
  UNREACHABLE,
  type Atom,
  type Block,
  type Lambda,
  type Procedure,
  type Program,
  type Statement,
} from "../ir/anf.js";
import { forEachNode, FreeVariables, isInvocation, mapOperands, proceduresOf } from "../ir/traverse.js";
import { onlyValue } from "../prims/types.js";
import type { Findings } from "./analyze.js";
import type { Reach } from "./interpreter.js";

function simplest(atom: Atom): Atom {
  const value = atom.kind === "var" ? onlyValue(atom.type) : undefined;
  return value === undefined ? atom : constant(value);
}

/** Whether a block can only fail, or leave speculative code. */
const isDeadEnd = (statements: readonly Statement[], end: Block["end"]): boolean =>
  (end.kind === "fail" || end.kind === "unreachable" || end.kind === "bail") &&
  statements.every(({ kind }) => kind === "prim" || kind === "call" || kind === "closures");

export function pruneBlock(block: Block, reach: Reach): void {
  const kept: Statement[] = [];
  let source: Block | undefined = block;
  while (source !== undefined) {
    const stop: number = reach.get(source) ?? 0;
    for (const statement of source.statements.slice(0, stop)) {
      if (statement.kind === "when" && !reach.has(statement.body)) continue;
      if (statement.kind === "when" || statement.kind === "join") pruneBlock(statement.body, reach);
      kept.push(statement);
    }
    // Control that enters a statement and doesn't come out goes on inside it.
    const last: Statement | undefined = source.statements.at(stop);
    const inner: Block | undefined = last?.kind === "when" || last?.kind === "join" ? last.body : undefined;
    if (last !== undefined && inner === undefined) kept.push(last);
    block.end = last === undefined ? source.end : UNREACHABLE;
    source = inner !== undefined && reach.has(inner) ? inner : undefined;
  }
  for (const node of [...kept, block.end]) mapOperands(node, simplest);
  block.statements = kept;

  // Engines lay out an arm after the code that follows it, so a dead end belongs in the arm.
  const index = kept.findLastIndex(({ kind }) => kind === "when");
  const turn = kept[index];
  if (turn?.kind !== "when" || !isDeadEnd(kept.slice(index + 1), block.end)) return;
  const arm = turn.body;
  if (isDeadEnd(arm.statements, arm.end)) return;
  Object.assign(turn, { sense: !turn.sense, body: { statements: kept.splice(index + 1), end: block.end } });
  for (const statement of arm.statements) kept.push(statement);
  block.end = arm.end;
}

/** Outer lambdas come first, so one that captures another knows whether that one's closures differ. */
function markDistinct(program: Program): void {
  const freeVariables = new FreeVariables(program);
  const lambdas = new Map<Atom, Lambda>();
  const varies = (atom: Atom): boolean =>
    lambdas.has(atom) ? lambdas.get(atom)?.distinct === true : simplest(atom).kind === "var";
  for (const { body } of proceduresOf(program)) {
    forEachNode(body, (node) => {
      if (node.kind !== "closures") return;
      for (const lambda of node.lambdas) lambdas.set(lambda.variable, lambda);
      if (!node.lambdas.some((lambda) => freeVariables.of(lambda).some(varies))) return;
      for (const lambda of node.lambdas) lambda.distinct = true;
    });
  }
}

/**
 * Needs: ANF, just analyzed.
 * Gives: ANF in which a call that can reach only one top-level lambda names it, and any other has its targets.
 */
export function pruneProgram(program: Program, { reach, callees, dispatched }: Findings): void {
  markDistinct(program);
  for (const procedure of reach.keys()) procedure.dispatched = dispatched.has(procedure);
  const topLevel = new Set(program.lambdas);
  const isReached = (clause: Procedure): boolean => reach.has(clause);
  for (const lambda of topLevel) lambda.clauses = lambda.clauses.filter(isReached);
  for (const [procedure, blocks] of reach) pruneBlock(procedure.body, blocks);
  for (const { body } of proceduresOf(program)) {
    forEachNode(body, (node) => {
      if (node.kind === "closures")
        for (const lambda of node.lambdas) lambda.clauses = lambda.clauses.filter(isReached);
      if (!isInvocation(node)) return;
      const lambdas = callees.get(node);
      node.targets = lambdas?.flatMap((lambda) => clauseFor(lambda, node.args.length) ?? []);
      node.safe = node.targets?.every(({ origin }) => origin !== "library");
      if (lambdas?.length === 1 && topLevel.has(lambdas[0])) node.callee = lambdas[0].variable;
    });
  }
}
