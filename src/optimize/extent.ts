/**
 * Finds how far a procedure can get once it is bound to a variable, across calls of known procedures. It is meant
 * for continuations: one that goes nowhere it could outlive its `call/cc` need not be captured.
 */
import { memo } from "../base/maps.js";
import { clauseFor, type Atom, type Block, type Lambda, type Procedure, type Program } from "../ir/anf.js";
import type { KnownName } from "../ir/known.js";
import {
  forEachNode,
  forEachOperand,
  FreeVariables,
  isInvocation,
  proceduresOf,
  type Node,
} from "../ir/traverse.js";

/** Each speaks of the call that binds the variable, and allows all that those before it allow. */
export const Extent = {
  /** It is called only in tail position of that call, or of what that call goes on to by tail calls. */
  TAIL: 0,
  /** It is kept only until that call returns, or by a continuation that is captured before then. */
  NESTED: 1,
  UNBOUNDED: 2,
} as const;
export type Extent = (typeof Extent)[keyof typeof Extent];

/** What cannot be seen from their code. Handlers are stored in the dynamic environment, but leave with it. */
const DECLARED: readonly [KnownName, Extent][] = [
  ["call/cc", Extent.TAIL],
  ["call/ec", Extent.TAIL],
  ["with-exception-handler", Extent.NESTED],
  ["call-guarded", Extent.NESTED],
];

export class Extents {
  /** Every lambda of the program, by its variable. */
  readonly lambdas = new Map<Atom | Procedure, Lambda>();
  private readonly extents = new Map<Atom, Extent>();
  private readonly declared = new Set<Atom>();
  /** For each variable, those that get at least as far: its arguments, or its closure's free variables. */
  private readonly followers = new Map<Atom, Atom[]>();

  constructor(program: Program) {
    const procedures = proceduresOf(program);
    const freeVariables = new FreeVariables(program);
    for (const lambda of program.lambdas) this.lambdas.set(lambda.variable, lambda);
    for (const { body } of procedures) {
      forEachNode(body, (node) => {
        for (const lambda of node.kind === "closures" ? node.lambdas : []) {
          this.lambdas.set(lambda.variable, lambda);
          for (const variable of freeVariables.of(lambda)) this.flow(variable, lambda.variable);
        }
      });
    }
    for (const [name, extent] of DECLARED) {
      const variable = program.known(name);
      for (const { params } of (variable && this.lambdas.get(variable)?.clauses) ?? [])
        for (const param of params) this.declare(param, extent);
    }
    for (const procedure of procedures) this.survey(procedure);
    const pending = [...this.extents.keys()];
    for (const leader of pending)
      for (const follower of this.followers.get(leader) ?? [])
        if (this.raise(follower, this.of(leader))) pending.push(follower);
  }

  of(variable: Atom): Extent {
    return this.extents.get(variable) ?? Extent.TAIL;
  }

  private declare(variable: Atom, extent: Extent): void {
    this.raise(variable, extent);
    this.declared.add(variable);
  }

  /** Tells whether that is news. */
  private raise(atom: Atom, extent: Extent): boolean {
    if (atom.kind !== "var" || extent <= this.of(atom) || this.declared.has(atom)) return false;
    this.extents.set(atom, extent);
    return true;
  }

  private flow(from: Atom, to: Atom): void {
    memo(this.followers, to, () => []).push(from);
  }

  private survey({ body, origin }: Procedure): void {
    /** The operand of each test for a procedure, and the blocks in which such a test has failed. */
    const [tested, ruledOut] = [new Map<Atom, Atom>(), new Map<Block, Atom | undefined>()];
    forEachNode(body, (node, block) => {
      if (node.kind === "prim" && node.prim.name === "%procedure?") tested.set(node.target, node.args[0]);
      else if (node.kind === "when") ruledOut.set(node.body, node.sense ? undefined : tested.get(node.test));
      // A failure unwinds the whole stack, so it captures the continuation before a handler sees its irritants.
      else if (node.kind === "fail")
        node.args.forEach((arg) => arg !== ruledOut.get(block) && this.raise(arg, Extent.NESTED));
      // A library may change the continuation or the dynamic environment before a tail call.
      else this.use(node, node.kind === "tailcall" && origin !== "library" ? Extent.TAIL : Extent.NESTED);
    });
  }

  /** `position` is the extent of what the node calls, if it is a call. */
  private use(node: Node, position: Extent): void {
    if (isInvocation(node)) {
      if (node.callee.kind !== "procedure") this.raise(node.callee, position);
      const lambda = node.spread ? undefined : this.lambdas.get(node.callee);
      const clause = lambda && clauseFor(lambda, node.args.length);
      node.args.forEach((arg, i) => {
        if (clause === undefined || i >= clause.params.length - Number(clause.rest))
          return this.raise(arg, Extent.UNBOUNDED);
        this.raise(arg, position);
        this.flow(arg, clause.params[i]);
      });
    } else if (node.kind === "jump" || node.kind === "loop") {
      node.args.forEach((arg, i) => this.flow(arg, node.label.params[i]));
    } else {
      const isTest = node.kind === "prim" && node.prim.result === "bool" && node.prim.effect !== "write";
      forEachOperand(node, (atom) => this.raise(atom, isTest ? Extent.NESTED : Extent.UNBOUNDED));
    }
  }
}
