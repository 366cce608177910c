/** Checks what every pass must keep true (scope, unique binders, the counts of operands), and what it promises. */
import { LOWERED } from "../prims/runtime.js";
import type { Atom, Block, Label, Lambda, Procedure, Program, Var } from "./anf.js";
import { forEachOperand, isInvocation, targetsOf, type Node } from "./traverse.js";

/** The forms of ANF that only some stages have. */
export type Form =
  | "closures"
  | "allocate"
  | "direct call"
  | "generic arithmetic"
  | "%unlikely"
  | "%catch!"
  | "%never-returns"
  | "catching call"
  | "guess"
  | "checkpoint"
  | "bail"
  | "poll";

const LOWERED_ROWS = new Set<unknown>(LOWERED);

function formOf(node: Node): Form | "primitive of the core language" | undefined {
  switch (node.kind) {
    case "closures":
    case "allocate":
    case "checkpoint":
    case "bail":
    case "poll":
      return node.kind;
    case "loop":
      return node.poll && "poll";
    case "call":
    case "tailcall":
      if (node.kind === "call" && node.catches) return "catching call";
      return node.callee.kind === "procedure" ? "direct call" : undefined;
    case "prim": {
      const { name, generic } = node.prim;
      if (LOWERED_ROWS.has(node.prim)) return "primitive of the core language";
      if (name === "%unlikely" || name === "%catch!" || name === "%never-returns") return name;
      return generic && (node.guess ? "guess" : "generic arithmetic");
    }
    default:
      return undefined;
  }
}

export interface Promises {
  readonly pass: string;
  /** The forms that the program may have. */
  readonly language: ReadonlySet<string>;
  /** Says what else is wrong with a node, if anything is. */
  readonly fault?: (node: Node, where: Procedure) => string | false | undefined;
}

class Verifier {
  private readonly everBound = new Set<Var>();
  private readonly inScope = new Set<Var>();

  constructor(private readonly promises: Promises) {}

  private require(holds: boolean, where: Procedure | undefined, problem: () => string): void {
    if (!holds)
      throw new Error(`after ${this.promises.pass}, in ${where?.name ?? "the program"}: ${problem()}`);
  }

  bind(variables: readonly Var[], where: Procedure | undefined): void {
    for (const variable of variables) {
      this.require(!this.everBound.has(variable), where, () => `${variable.name} is bound twice`);
      this.everBound.add(variable);
      this.inScope.add(variable);
    }
  }

  procedure(procedure: Procedure): void {
    this.bind(procedure.params, procedure);
    this.block(procedure.body, new Set(), procedure);
    for (const param of procedure.params) this.inScope.delete(param);
  }

  lambdas(lambdas: readonly Lambda[]): void {
    for (const { clauses } of lambdas) for (const clause of clauses) this.procedure(clause);
  }

  private counts(node: Node, labels: Set<Label>, where: Procedure): void {
    let wanted: number | undefined;
    if (node.kind === "jump")
      this.require(labels.has(node.label), where, () => "a jump's label is not in scope");
    if (node.kind === "jump" || node.kind === "loop") wanted = node.label.params.length;
    else if (node.kind === "prim" && !node.prim.variadic) wanted = node.prim.params.length;
    else if (isInvocation(node) && node.callee.kind === "procedure") wanted = node.callee.params.length;
    if (wanted === undefined || !("args" in node)) return;
    this.require(node.args.length === wanted, where, () => `a ${node.kind} has the wrong count of operands`);
  }

  private block({ statements, end }: Block, labels: Set<Label>, where: Procedure): void {
    const use = (atom: Atom): void => {
      if (atom.kind === "var")
        this.require(this.inScope.has(atom), where, () => `${atom.name} is not in scope`);
    };
    for (const node of [...statements, end]) {
      const recursive = node.kind === "closures" || node.kind === "allocate";
      if (recursive) this.bind(targetsOf(node), where);
      forEachOperand(node, use);
      this.counts(node, labels, where);
      const [form, fault] = [formOf(node), this.promises.fault?.(node, where)];
      this.require(
        form === undefined || this.promises.language.has(form),
        where,
        () => `this stage has no ${form}`,
      );
      this.require(!fault, where, () => String(fault));
      if (node.kind === "closures") this.lambdas(node.lambdas);
      if (node.kind === "join" || node.kind === "loop") labels.add(node.label);
      if (node.kind === "join" || node.kind === "when") this.block(node.body, labels, where);
      if (node.kind === "join") labels.delete(node.label);
      if (!recursive) this.bind(targetsOf(node), where);
    }
    for (const node of statements) {
      for (const target of targetsOf(node)) this.inScope.delete(target);
      if (node.kind === "loop") labels.delete(node.label);
    }
  }
}

export function verifyAnf({ lambdas }: Program, promises: Promises): void {
  const verifier = new Verifier(promises);
  verifier.bind(
    lambdas.map(({ variable }) => variable),
    undefined,
  );
  verifier.lambdas(lambdas);
}

/** After closure conversion nothing is in scope at the start of a procedure. */
export function verifyProcedures(procedures: readonly Procedure[], promises: Promises): void {
  const verifier = new Verifier(promises);
  for (const procedure of procedures) verifier.procedure(procedure);
}
