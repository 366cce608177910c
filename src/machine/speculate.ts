/**
 * Gives a procedure a second body that takes its numbers to be of the predicted classes, and so has no slow
 * path to merge with. Where a guess fails it bails out to the first body, now its fallback, at the latest
 * checkpoint: the place after the last effect, from which it is safe to do the work again.
 * Needs: closed ANF, with types.
 * Gives: the same, in which some generic operations have a `guess`.
 */
import { present } from "../base/assert.js";
import { memo } from "../base/maps.js";
import type { Escapable } from "../flow/cells.js";
import { Interpreter, type World } from "../flow/interpreter.js";
import { pruneBlock } from "../flow/prune.js";
import {
  addPrim,
  addWhen,
  copyVar,
  fixnum,
  jump,
  newBlock,
  newVar,
  operandType,
  typeOfAtom,
  type Atom,
  type Block,
  type Checkpoint,
  type Label,
  type Prim,
  type Procedure,
  type Statement,
  type Var,
} from "../ir/anf.js";
import { forEachBlock, forEachNode, mapOperands, sizeOf, targetsOf, type Node } from "../ir/traverse.js";
import { Sweeper } from "../optimize/shake.js";
import type { NumberClass } from "../prims/generic.js";
import type { PrimName } from "../prims/table.js";
import { isOnly, Kind, kindsOf, mayBe, meet, T, typeOfLiteral, withSeen } from "../prims/types.js";
import { liveVariables } from "./liveness.js";
import { predict, type Prediction } from "./predict.js";

const TESTS: Record<NumberClass, PrimName> = { fixnum: "%fixnum?", wide: "%wide?", flonum: "%flonum?" };

/** A fallback is nearly a second copy, which a large procedure with little arithmetic does not earn. */
const FREE_SIZE = 150;
const SIZE_PER_GUESS = 20;

const hasEffect = (node: Node): boolean =>
  node.kind === "call" ||
  node.kind === "loop" ||
  (node.kind === "prim" &&
    node.prim.effect === "write" &&
    !node.prim.generic &&
    node.prim.name !== "%unlikely");

const bailTo = (checkpoint: Checkpoint): Block => newBlock({ kind: "bail", checkpoint });

class Speculator {
  readonly copies = new Map<Atom, Var>();
  private readonly labels = new Map<Label, Label>();
  /** The variables whose kind the code asks about without failing, which may well be of several kinds. */
  private readonly examined = new Set<Atom>();
  /** For the tests that lead only to a failure. */
  private readonly checks = new Set<Prim>();

  constructor(
    body: Block,
    private readonly predictions: ReadonlyMap<Prim, Prediction>,
  ) {
    const tests = new Map<Atom, Prim>();
    forEachNode(body, (node) => {
      if (
        node.kind === "prim" &&
        (node.prim.tests || node.prim.name === "%eq?" || node.prim.name === "%record-of?")
      )
        tests.set(node.target, node);
      if (node.kind !== "when") return;
      const test = tests.get(node.test);
      if (test && !node.sense && node.body.end.kind === "fail" && test.prim.name !== "%eq?")
        this.checks.add(test);
      else this.examined.add(test?.args[0] ?? node.test);
    });
  }

  copy = (variable: Var): Var => {
    const copy = copyVar(variable);
    this.copies.set(variable, copy);
    return copy;
  };

  private atom = (atom: Atom): Atom => this.copies.get(atom) ?? atom;

  private label(old: Label): Label {
    const label = { params: old.params.map(this.copy) };
    this.labels.set(old, label);
    return label;
  }

  /** Copies a block, and puts checkpoints into the original. Tells whether it has any effect. */
  block(block: Block, out: Block, inherited: Checkpoint | undefined): boolean {
    const { statements, end } = block;
    let [checkpoint, effects, ended] = [inherited, false, false];
    block.statements = [];
    for (const [index, node] of statements.entries()) {
      if (checkpoint === undefined)
        block.statements.push((checkpoint = { kind: "checkpoint", variables: [], args: [] }));
      block.statements.push(node);
      if (ended) continue;
      if (node.kind === "prim" && node.prim.name === "%unlikely") {
        out.end = { kind: "bail", checkpoint };
        ended = true;
        continue;
      }
      if (node.kind === "loop")
        this.hoistTests(
          node.label,
          node.args,
          { statements: statements.slice(index + 1), end },
          out,
          checkpoint,
        );
      const inner = this.statement(node, out, checkpoint);
      effects ||= inner || hasEffect(node);
      if (hasEffect(node) || (inner && node.kind === "join")) checkpoint = undefined;
    }
    if (ended) return effects;
    if (end.kind === "jump") out.end = jump(present(this.labels.get(end.label), "label"), ...end.args);
    else out.end = "args" in end ? ({ ...end, args: [...end.args] } as Block["end"]) : end;
    mapOperands(out.end, this.atom);
    return effects;
  }

  private statement(node: Statement, out: Block, checkpoint: Checkpoint): boolean {
    if (node.kind === "when" || node.kind === "join") {
      const body = newBlock();
      out.statements.push(
        node.kind === "when"
          ? { ...node, test: this.atom(node.test), body }
          : { ...node, label: this.label(node.label), body },
      );
      return this.block(node.body, body, checkpoint);
    }
    let copy: Statement;
    if (node.kind === "prim") copy = this.primitive(node, out, checkpoint);
    else if (node.kind === "call") copy = { ...node, args: [...node.args], target: this.copy(node.target) };
    else if (node.kind === "loop") copy = { ...node, args: [...node.args], label: this.label(node.label) };
    else if (node.kind === "allocate")
      copy = {
        ...node,
        closures: node.closures.map((each) => ({ ...each, target: this.copy(each.target) })),
      };
    else throw new Error(`${node.kind} before speculation`);
    mapOperands(copy, this.atom);
    out.statements.push(copy);
    return false;
  }

  private primitive(node: Prim, out: Block, checkpoint: Checkpoint): Prim {
    const copy = { ...node, args: [...node.args], target: this.copy(node.target) };
    const prediction = this.predictions.get(node);
    if (prediction === undefined) return copy;
    const types = node.args.map((_, i) => operandType(node, i));
    prediction.operands.forEach((expected, index) => {
      const [i, operand] = [index + 1, this.atom(node.args[index + 1])];
      const isDivisor = node.prim.generic?.divides === true && index === 1;
      if (expected === "real" && !isOnly(types[i], Kind.FIXNUM)) {
        copy.args[i] = toFlonum(operand, isDivisor, out, checkpoint);
        types[i] = T.FLONUM;
      } else if (expected !== "real") {
        addWhen(out, addPrim(out, TESTS[expected], [operand]), false, bailTo(checkpoint));
        if (isDivisor && expected === "fixnum")
          addWhen(out, addPrim(out, "%fx>", [operand, fixnum(0)]), false, bailTo(checkpoint));
      }
    });
    const { result } = prediction;
    return {
      ...copy,
      types,
      guess: result === "flonum" || node.prim.compares ? undefined : { result, checkpoint },
    };
  }

  /** Makes ahead of a loop the tests that it would make on every turn. To bail out is never wrong. */
  private hoistTests(
    label: Label,
    initial: readonly Atom[],
    body: Block,
    out: Block,
    checkpoint: Checkpoint,
  ): void {
    const inside = new Set<Atom>();
    const done = new Set<Atom>();
    const hoist = (name: PrimName, [subject, ...others]: readonly Atom[], kinds: number): void => {
      if (
        inside.has(subject) ||
        done.has(subject) ||
        this.examined.has(subject) ||
        others.some(({ kind }) => kind === "var")
      )
        return;
      done.add(subject);
      const value = initial[label.params.indexOf(subject as Var)] ?? subject;
      if (!mayBe(typeOfAtom(value), kinds)) return;
      addWhen(out, addPrim(out, name, [this.atom(value), ...others]), false, bailTo(checkpoint));
    };
    forEachNode(body, (node) => {
      for (const target of targetsOf(node)) inside.add(target);
      if (node.kind !== "prim") return;
      if (this.checks.has(node)) hoist(node.prim.name, node.args, node.prim.tests ?? Kind.RECORD);
      this.predictions.get(node)?.operands.forEach((expected, i) => {
        if (expected !== "real")
          hoist(TESTS[expected], [node.args[i + 1]], expected === "flonum" ? Kind.FLONUM : Kind.FIXNUM);
      });
    });
  }
}

function toFlonum(operand: Atom, isDivisor: boolean, out: Block, checkpoint: Checkpoint): Var {
  const label = { params: [newVar("real", T.FLONUM)] };
  const [body, arm] = [newBlock(), newBlock()];
  addWhen(arm, addPrim(arm, "%fixnum?", [operand]), false, bailTo(checkpoint));
  if (isDivisor) addWhen(arm, addPrim(arm, "%eq?", [operand, fixnum(0)]), true, bailTo(checkpoint));
  arm.end = jump(label, addPrim(arm, "%fixnum->flonum", [operand]));
  addWhen(body, addPrim(body, "%flonum?", [operand]), false, arm);
  body.end = jump(label, addPrim(body, "%unbox-flonum", [operand]));
  out.statements.push({ kind: "join", label, body });
  return label.params[0];
}

/** Whatever comes from outside the procedure has the type that whole-program analysis gave it. */
function frozenWorld(body: Block): World {
  const known = new Map<Node, { operands: Prim["types"]; result: Var["type"] }>();
  forEachNode(body, (node) => {
    if (node.kind === "prim" || node.kind === "call")
      known.set(node, { operands: node.kind === "prim" ? node.types : undefined, result: node.target.type });
  });
  const shapes = new Map<unknown, Escapable>();
  return {
    literal: typeOfLiteral,
    recordShape: (type) => memo(shapes, type, () => ({ kind: Kind.RECORD, escaped: true, onEscape() {} })),
    operands: (node, types) => types.map((type, i) => meet(type, known.get(node)?.operands?.[i] ?? T.ANY)),
    result(node, _, implied) {
      const { result } = present(known.get(node), "type");
      return withSeen(meet(implied, result), result.seen);
    },
    call: (node) => known.get(node as Node)?.result ?? T.ANY,
    entersLibrary: ({ targets }) => targets?.every(({ origin }) => origin === "library") === true,
    closures() {},
    returns() {},
    fails() {},
  };
}

/** The fallback, unless the procedure has no guess that can fail. */
export function speculate(procedure: Procedure, often: boolean): Procedure | undefined {
  const predictions = predict(procedure, often);
  let gains = predictions.size;
  forEachNode(procedure.body, (node) => node.kind === "prim" && node.prim.name === "%unlikely" && gains++);
  const size = sizeOf(procedure.body);
  if (gains === 0 || size > FREE_SIZE + SIZE_PER_GUESS * gains) return undefined;

  const fallback: Procedure = { ...procedure, name: `${procedure.name}/fallback`, dispatched: false };
  const speculator = new Speculator(fallback.body, predictions);
  procedure.params = fallback.params.map(speculator.copy);
  procedure.body = newBlock();
  speculator.block(fallback.body, procedure.body, undefined);

  forgetShapes(procedure);
  const interpreter = new Interpreter(procedure, frozenWorld(procedure.body));
  interpreter.run();
  const used = new Set<Checkpoint>();
  pruneBlock(procedure.body, interpreter.reach);
  forEachNode(procedure.body, (node) => {
    if (node.kind === "bail") used.add(node.checkpoint);
    if (node.kind === "prim" && node.guess) used.add(node.guess.checkpoint);
  });
  for (const [checkpoint, variables] of liveVariables(fallback, (node) => used.has(node as Checkpoint))) {
    Object.assign(checkpoint, {
      variables,
      args: variables.map((variable) => present(speculator.copies.get(variable), "copy")),
    });
  }
  return fallback;
}

/** The frozen world has shapes of its own, for record types only, so the others become plain kinds. */
function forgetShapes({ params, body }: Procedure): void {
  const plain = (type: Var["type"]): Var["type"] =>
    type.shapes.length === 0 ? type : { ...type, kinds: kindsOf(type), shapes: [] };
  for (const param of params) param.type = plain(param.type);
  forEachNode(body, (node) => {
    for (const target of targetsOf(node)) target.type = plain(target.type);
  });
}

/** Once arithmetic is expanded: sweeps the speculative body, and tells whether it still bails out anywhere. */
export function settle(procedure: Procedure, fallback: Procedure): boolean {
  const used = new Set<Statement>();
  new Sweeper((node) => node.kind === "bail" && used.add(node.checkpoint)).block(procedure.body);
  forEachBlock(fallback.body, (block) => {
    block.statements = block.statements.filter((node) => node.kind !== "checkpoint" || used.has(node));
  });
  return used.size > 0;
}
