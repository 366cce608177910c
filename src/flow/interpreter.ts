/**
 * Runs one procedure on types in place of values. While it runs, a variable's `type` is what tests have
 * narrowed it to at the current point; afterward it is that of the variable's definition.
 */
import { present } from "../base/assert.js";
import { memo } from "../base/maps.js";
import type {
  Atom,
  Block,
  Closures,
  Invocation,
  Jump,
  Label,
  Prim,
  Procedure,
  Statement,
  Var,
} from "../ir/anf.js";
import type { Literal, RecordType } from "../prims/literal.js";
import {
  bounded,
  INTEGER_KINDS,
  isEmpty,
  join,
  Kind,
  NUMBER_KINDS,
  onlyValue,
  restrict,
  T,
  typeOfLiteral,
  type Shape,
  type Type,
} from "../prims/types.js";
import { GUESSED_WIDE_MAX } from "../prims/unboxed.js";
import { Growing, merge } from "./cells.js";
import { asRunningSum, evidenceOfCall, evident, withEvidence } from "./evidence.js";
import { narrow, recordTypesPassing } from "./narrow.js";
import { runningSums } from "./sums.js";

/** What lies outside the procedure. */
export interface World {
  literal(value: Literal): Type;
  recordShape(type: RecordType): Shape;
  /** The types of a primitive's operands, given those at this point. */
  operands(node: Prim, types: Type[]): Type[];
  /** The type of its result, given what the operands alone imply. */
  result(node: Prim, types: readonly Type[], implied: Type): Type;
  call(node: Invocation & { target?: Var }, callee: Type, args: readonly Type[]): Type;
  /** Whether a call that has just been made reaches only the standard libraries. */
  entersLibrary(node: Invocation): boolean;
  closures(node: Closures): void;
  returns(type: Type): void;
  fails(operands: readonly Type[]): void;
}

/** How far control gets in each block that it enters: the index of the statement at which it stops. */
export type Reach = Map<Block, number>;

interface Arrivals {
  /** The length of the trail at the join point's declaration. */
  readonly mark: number;
  args?: Type[];
  /** The narrowings that every jump so far agrees on. */
  narrowed?: Map<Var, Type>;
}

export class Interpreter {
  readonly reach: Reach = new Map();
  private readonly trail: { variable: Var; type: Type }[] = [];
  private readonly tests = new Map<Atom, Prim>();
  private readonly joins = new Map<Label, Arrivals>();
  private readonly loops = new Map<Label, Growing[]>();
  private readonly inUserCode: boolean;
  private readonly sums: ReadonlySet<Prim>;
  private loopGrew = false;

  constructor(
    private readonly procedure: Procedure,
    private readonly world: World,
  ) {
    this.inUserCode = procedure.origin !== "library";
    this.sums = this.inUserCode ? runningSums(procedure) : new Set();
  }

  /** `captured` has the types of the free variables. */
  run(captured: Iterable<[Var, Type]> = []): void {
    for (const [variable, type] of captured) this.refine(variable, type);
    do {
      this.loopGrew = false;
      this.reach.clear();
      this.block(this.procedure.body);
    } while (this.loopGrew);
    this.undo(0);
  }

  private typeOf = (atom: Atom): Type => {
    if (atom.kind === "var") return atom.type;
    const type = this.world.literal(atom.value);
    return this.inUserCode ? evident(type) : type;
  };

  private refine(variable: Atom, type: Type): void {
    if (variable.kind !== "var" || variable.type === type) return;
    this.trail.push({ variable, type: variable.type });
    variable.type = type;
  }

  private undo(mark: number): void {
    for (let i = this.trail.length - 1; i >= mark; i--) this.trail[i].variable.type = this.trail[i].type;
    this.trail.length = mark;
  }

  private block(block: Block): void {
    const { statements, end } = block;
    const mark = this.trail.length;
    let index = 0;
    while (index < statements.length && this.statement(statements[index])) index++;
    this.reach.set(block, index);
    if (index === statements.length) {
      if (end.kind === "return") this.world.returns(this.typeOf(end.args[0]));
      else if (end.kind === "tailcall") this.world.returns(this.call(end));
      else if (end.kind === "jump") this.jump(end);
      else if (end.kind === "fail") this.world.fails(end.args.map(this.typeOf));
    }
    this.undo(mark);
  }

  /** Tells whether control goes on. */
  private statement(node: Statement): boolean {
    switch (node.kind) {
      case "prim":
        return !isEmpty((node.target.type = this.primitive(node)));
      case "call":
        return !isEmpty((node.target.type = this.call(node)));
      case "closures":
        this.world.closures(node);
        return true;
      case "when": {
        const mark = this.trail.length;
        if (this.assume(node.test, node.sense)) this.block(node.body);
        this.undo(mark);
        return this.assume(node.test, !node.sense);
      }
      case "join": {
        const arrivals: Arrivals = { mark: this.trail.length };
        this.joins.set(node.label, arrivals);
        this.block(node.body);
        arrivals.args?.forEach((type, i) => (node.label.params[i].type = type));
        arrivals.narrowed?.forEach((type, variable) => this.refine(variable, type));
        return arrivals.args !== undefined;
      }
      case "loop": {
        const params = memo(this.loops, node.label, () => node.args.map(() => new Growing(0)));
        node.args.map(this.typeOf).forEach((type, i) => {
          params[i].add(type);
          node.label.params[i].type = params[i].type;
        });
        return true;
      }
      default:
        return true;
    }
  }

  private jump({ label, args }: Jump): void {
    const types = args.map(this.typeOf);
    const loop = this.loops.get(label);
    if (loop !== undefined) return types.forEach((type, i) => loop[i].add(type) && (this.loopGrew = true));
    const arrivals = present(this.joins.get(label), "label");
    const { args: earlier, narrowed } = arrivals;
    arrivals.args = earlier ? earlier.map((type, i) => merge(type, types[i])) : types;
    narrowed?.forEach((type, variable) => narrowed.set(variable, join(type, variable.type)));
    arrivals.narrowed ??= new Map(
      this.trail.slice(arrivals.mark).map(({ variable }) => [variable, variable.type]),
    );
  }

  private call(node: Invocation): Type {
    const callee = node.callee.kind === "procedure" ? T.NOTHING : this.typeOf(node.callee);
    const args = node.args.map(this.typeOf);
    const result = this.world.call(node, callee, args);
    return this.inUserCode ? evidenceOfCall(result, args, this.world.entersLibrary(node)) : result;
  }

  private narrowed(node: Prim, types: readonly Type[], truth: boolean): Type[] | undefined {
    const passing = recordTypesPassing(node)?.map((type) => this.world.recordShape(type));
    return narrow(node.prim, types, truth, passing);
  }

  /** Narrows what a test speaks of, and tells whether it can come out this way. */
  private assume(test: Atom, truth: boolean): boolean {
    const type = restrict(this.typeOf(test), truth ? ~Kind.FALSE : Kind.FALSE);
    if (isEmpty(type)) return false;
    const definition = this.tests.get(test);
    if (definition === undefined) {
      this.refine(test, type);
      return true;
    }
    const types = this.narrowed(definition, definition.args.map(this.typeOf), truth) ?? [];
    types.forEach((narrowed, i) => this.refine(definition.args[i], narrowed));
    return !types.some(isEmpty);
  }

  private primitive(node: Prim): Type {
    const { prim, args, guess } = node;
    const types = this.world.operands(node, args.map(this.typeOf));
    node.types = types;
    if (types.some(isEmpty)) return T.NOTHING;
    let result = withEvidence(
      prim,
      types,
      this.world.result(node, types, this.implied(node, types)),
      this.inUserCode,
    );
    if (this.sums.has(node)) result = asRunningSum(result);
    if (prim.generic) for (const i of [1, 2]) this.refine(args[i], restrict(types[i], NUMBER_KINDS));
    if (guess === undefined) return result;
    return guess.result === "fixnum"
      ? restrict(result, Kind.FIXNUM)
      : bounded(restrict(result, INTEGER_KINDS), -GUESSED_WIDE_MAX, GUESSED_WIDE_MAX);
  }

  private implied(node: Prim, types: readonly Type[]): Type {
    const { prim } = node;
    if (prim.fold && !prim.generic && types.every((type) => onlyValue(type) !== undefined)) {
      const value = prim.fold(...types.map((type) => onlyValue(type) ?? false));
      if (value !== undefined) return typeOfLiteral(value);
    }
    const ifTrue = prim.type === T.BOOLEAN ? this.narrowed(node, types, true) : undefined;
    if (ifTrue === undefined) return prim.infer?.(...types) ?? prim.type;
    this.tests.set(node.target, node);
    if (ifTrue.some(isEmpty)) return T.FALSE;
    return this.narrowed(node, types, false)?.some(isEmpty) ? T.TRUE : T.BOOLEAN;
  }
}
