/**
 * Whole-program flow analysis: which code can run, what each variable can hold, and what each call can
 * reach. It starts from nothing and adds only what it must, so a kind of value that no reachable code makes
 * is known not to exist.
 */
import { present } from "../base/assert.js";
import { memo } from "../base/maps.js";
import {
  clauseFor,
  EXHAUSTION_HOOK,
  FAILURE_HOOK,
  type Closures,
  type Invocation,
  type Lambda,
  type Prim,
  type Procedure,
  type Program,
  type Var,
} from "../ir/anf.js";
import { FreeVariables } from "../ir/traverse.js";
import { inlineClass } from "../prims/generic.js";
import type { Literal, RecordType } from "../prims/literal.js";
import { isEmpty, Kind, ofShape, T, typeOf, type Shape, type Type } from "../prims/types.js";
import { Cell, merge, type Escapable, type Task } from "./cells.js";
import { Heap, LIST } from "./heap.js";
import { Interpreter, type Reach, type World } from "./interpreter.js";

/** A procedure is analyzed as soon as it is first called, unless this many others are under way. */
const MAX_NESTING = 25;

/** In place of a count of arguments: any count, each from a list. */
const SPREAD = -1;

interface Closure extends Escapable {
  readonly lambda: Lambda;
  readonly captured: Map<Var, Cell>;
}

export interface Findings {
  /** Has no entry for a procedure that is never called. */
  readonly reach: ReadonlyMap<Procedure, Reach>;
  /** For the calls that can reach only known lambdas, each of which takes the call. */
  readonly callees: ReadonlyMap<Invocation, readonly Lambda[]>;
  /** The procedures that an unknown call may reach. */
  readonly dispatched: ReadonlySet<Procedure>;
}

class Job implements Task {
  queued = false;

  constructor(
    private readonly queue: Job[],
    readonly work: (task: Task) => void,
  ) {}

  schedule(): void {
    if (!this.queued) this.queue.push(this);
    this.queued = true;
  }
}

/** One procedure's view of the program. */
class Activation implements World {
  readonly params: Cell[];
  readonly returned = new Cell();
  readonly interpreter: Interpreter;
  readonly job: Job;

  constructor(
    private readonly analysis: Analysis,
    private readonly procedure: Procedure,
    { captured }: Closure,
  ) {
    this.params = procedure.params.map(() => new Cell());
    this.interpreter = new Interpreter(procedure, this);
    this.job = new Job(analysis.queue, (task) => {
      procedure.params.forEach((param, i) => (param.type = this.params[i].read(task)));
      this.interpreter.run([...captured].map(([variable, cell]) => [variable, cell.read(task)]));
    });
  }

  literal(value: Literal): Type {
    return this.analysis.heap.literal(value, this.procedure.origin !== "library");
  }

  recordShape(type: RecordType): Shape {
    return this.analysis.heap.shapeOf(type);
  }

  operands(_: Prim, types: Type[]): Type[] {
    return types;
  }

  result(node: Prim, types: readonly Type[], implied: Type): Type {
    const { analysis, job } = this;
    const { prim } = node;
    if (prim.generic) {
      // Later passes may lose the types that make the hook needless, so only the last analysis trusts them.
      if (!analysis.isLast || !inlineClass(prim, types[1], types[2]))
        analysis.callHook(prim.generic.hook, types);
    } else if (prim.name === "%frames" || prim.name === "%catch!") {
      this.returned.add(analysis.thrown.read(job));
    } else if (prim.name === "%switch!") {
      analysis.thrown.add(this.returned.read(job));
    } else if (prim.name === "%throw" || prim.name === "%escape") {
      analysis.thrown.add(types[1]);
    } else if (prim.name === "%transfer!") {
      analysis.thrown.add(types[2]);
      this.returned.add(analysis.thrown.read(job));
    }
    return (
      (prim.generic || prim.result === "bool" ? undefined : analysis.heap.apply(node, types, job)) ?? implied
    );
  }

  call(node: Invocation, callee: Type, args: readonly Type[]): Type {
    return this.analysis.call(node, callee, args, this.job);
  }

  entersLibrary(node: Invocation): boolean {
    return this.analysis.callees.get(node)?.every(({ clauses }) => clauses[0].origin === "library") === true;
  }

  closures({ lambdas }: Closures): void {
    const closures = lambdas.map((lambda) => this.analysis.closureOf(lambda));
    for (const { captured } of closures) captured.forEach((cell, variable) => cell.add(variable.type));
  }

  returns(type: Type): void {
    this.returned.add(type);
  }

  fails([who, message, ...irritants]: readonly Type[]): void {
    this.analysis.callHook(FAILURE_HOOK, [who, message, this.analysis.heap.list(irritants)]);
  }
}

class Analysis {
  readonly queue: Job[] = [];
  readonly heap = new Heap((work) => new Job(this.queue, work).schedule());
  /** The values that are passed to continuations. */
  readonly thrown = new Cell();
  readonly activations = new Map<Procedure, Activation>();
  readonly callees = new Map<Invocation, Lambda[]>();
  readonly dispatched = new Set<Procedure>();
  private readonly closures = new Map<Lambda, Closure>();
  private readonly escaped: Closure[] = [];
  private readonly unknownCalls = new Map<
    number,
    { args: Cell[]; result: Cell; connect: (closure: Closure) => void }
  >();
  private readonly freeVariables: FreeVariables;
  private nesting = 0;

  constructor(
    private readonly program: Program,
    readonly isLast: boolean,
  ) {
    this.freeVariables = new FreeVariables(program);
  }

  run(): void {
    const { lambdas, entries } = this.program;
    for (const lambda of lambdas) this.closureOf(lambda);
    // The runtime itself fails on a wrong count of arguments, and the compiler on a zero divisor.
    const name = typeOf(Kind.SYMBOL | Kind.FALSE);
    this.callHook(FAILURE_HOOK, [name, T.STRING, merge(this.heap.list([T.LENGTH]), LIST)]);
    this.callHook(EXHAUSTION_HOOK, []);
    // The host passes only fixnums to an entry.
    for (const { type } of entries.values()) {
      for (const closure of type.shapes as Closure[])
        for (const clause of closure.lambda.clauses)
          this.enter(
            closure,
            clause,
            clause.params.map(() => T.FIXNUM),
          );
    }
    while (this.queue.length > 0) {
      for (const job of this.queue.splice(0)) {
        job.queued = false;
        job.work(job);
      }
    }
  }

  closureOf(lambda: Lambda): Closure {
    const closure = memo(this.closures, lambda, (): Closure => {
      const captured = new Map(this.freeVariables.of(lambda).map((variable) => [variable, new Cell()]));
      const onEscape = (): void => {
        this.escaped.push(closure);
        for (const { connect } of this.unknownCalls.values()) connect(closure);
      };
      return { kind: Kind.PROCEDURE, lambda, captured, escaped: false, onEscape };
    });
    lambda.variable.type = ofShape(closure);
    return closure;
  }

  callHook(name: string, args: readonly Type[]): void {
    this.callTopLevel(present(this.program.hooks.get(name), name), args);
  }

  private callTopLevel({ type }: Var, args: readonly Type[]): void {
    for (const closure of type.shapes as Closure[]) {
      for (const clause of closure.lambda.clauses) this.enter(closure, clause, args);
    }
  }

  private enter(closure: Closure, clause: Procedure, args: readonly Type[]): Activation {
    const known = this.activations.get(clause);
    const activation = known ?? new Activation(this, clause, closure);
    activation.params.forEach((cell, i) => cell.add(args[i]));
    if (known) return known;
    this.activations.set(clause, activation);
    if (this.nesting === MAX_NESTING) {
      activation.job.schedule();
    } else {
      this.nesting++;
      activation.job.work(activation.job);
      this.nesting--;
    }
    return activation;
  }

  /** The clauses that a call may enter, and their results. */
  private invoke(closure: Closure, count: number, args: readonly Type[], direct: boolean, task: Task): Type {
    const { lambda } = closure;
    const element = count === SPREAD ? this.heap.car.read(task) : T.NOTHING;
    let result = T.NOTHING;
    for (const clause of count === SPREAD ? lambda.clauses : [clauseFor(lambda, count)]) {
      if (clause === undefined) continue;
      const required = clause.params.length - Number(clause.rest);
      const given =
        count === SPREAD ? clause.params.slice(0, required).map(() => element) : args.slice(0, required);
      if (given.some(isEmpty)) continue;
      if (clause.rest) given.push(count === SPREAD ? LIST : this.heap.list(args.slice(required)));
      if (!direct) this.dispatched.add(clause);
      result = merge(result, this.enter(closure, clause, given).returned.read(task));
    }
    return result;
  }

  private callEscaped(count: number, args: readonly Type[], task: Task): Type {
    const calls = memo(this.unknownCalls, count, () => {
      const [cells, result] = [args.map(() => new Cell()), new Cell()];
      const connect = (closure: Closure): void => {
        const types = (self: Task): Type[] => cells.map((cell) => cell.read(self));
        new Job(this.queue, (self) =>
          result.add(this.invoke(closure, count, types(self), false, self)),
        ).schedule();
      };
      this.escaped.forEach(connect);
      return { args: cells, result, connect };
    });
    args.forEach((type, i) => calls.args[i].add(type));
    return calls.result.read(task);
  }

  call(node: Invocation, callee: Type, args: readonly Type[], task: Task): Type {
    const count = node.spread ? SPREAD : args.length;
    const closures = callee.shapes.filter(({ kind }) => kind === Kind.PROCEDURE) as Closure[];
    const isOpen = (callee.kinds & Kind.PROCEDURE) !== 0;
    const lambdas = closures.map(({ lambda }) => lambda);
    const isResolved = !isOpen && lambdas.every((lambda) => !node.spread && clauseFor(lambda, count));
    const isDirect = isResolved && lambdas.length === 1;
    if (isResolved) this.callees.set(node, lambdas);
    else this.callees.delete(node);
    let result = isOpen ? this.callEscaped(count, args, task) : T.NOTHING;
    for (const closure of closures) result = merge(result, this.invoke(closure, count, args, isDirect, task));
    return result;
  }
}

/**
 * The types that it finds stay on the variables and operands, where the interpreter narrows them as it goes: it
 * reads one for every operand, and a map would slow all of that. It returns the rest.
 */
export function analyzeFlow(program: Program, isLast: boolean): Findings {
  const analysis = new Analysis(program, isLast);
  analysis.run();
  const { activations, callees, dispatched } = analysis;
  const reach = new Map(
    [...activations].map(([procedure, { interpreter }]) => [procedure, interpreter.reach]),
  );
  return { reach, callees, dispatched };
}
