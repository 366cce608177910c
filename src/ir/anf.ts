/**
 * A-normal form with join points. A block is a flat list of statements and a terminator, and control never
 * falls out of one, so long bodies and long chains of `cond` clauses don't nest. Each variable is bound
 * once, and is in scope for the rest of its block.
 */
import type { Span } from "../base/span.js";
import type { ClosureCode, Literal, RecordType } from "../prims/literal.js";
import { primitiveNamed, type Primitive, type PrimName } from "../prims/table.js";
import { T, typeOfLiteral, type Type } from "../prims/types.js";
import type { KnownName } from "./known.js";

export interface Var {
  readonly kind: "var";
  readonly name: string;
  /** Holds every value that it is ever bound to. Flow analysis narrows it. */
  type: Type;
}

export interface Const {
  readonly kind: "const";
  readonly value: Literal;
}

export type Atom = Var | Const;

/** A place in the user's code, with the calls that it was inlined through. Standard libraries have none. */
export interface Site {
  readonly span: Span;
  /** The nearest named procedure around it. */
  readonly procedure: string | undefined;
  readonly caller: Site | undefined;
}

export interface Label {
  params: Var[];
}

export interface Block {
  statements: Statement[];
  end: Terminator;
}

export interface Prim {
  readonly kind: "prim";
  readonly target: Var;
  readonly prim: Primitive;
  args: Atom[];
  readonly site: Site | undefined;
  /** The types that flow analysis found for the operands here, which tests may have narrowed. */
  types?: readonly Type[];
  /** Generic arithmetic whose result is taken to be of this class, and where to go when it is not. */
  readonly guess?: { readonly result: "fixnum" | "wide"; readonly checkpoint: Checkpoint };
}

export interface Invocation {
  /** Known to be a procedure. Closure conversion puts the code itself here for a direct call. */
  callee: Atom | Procedure;
  args: Atom[];
  /** The one argument is a fresh list of the real ones. */
  readonly spread: boolean;
  readonly site: Site | undefined;
  /** The clauses that flow analysis found it to reach, if it knows them all and each takes the call. */
  targets?: readonly Procedure[];
  /** Flow analysis found that it reaches only the user's procedures, and with the right count. */
  safe?: boolean;
  /** It raises an error, and so is never resumed: see `src/machine/errors.ts`. */
  final?: boolean;
}

export interface Call extends Invocation {
  readonly kind: "call";
  readonly target: Var;
  /** It initializes a definition of a standard library, and may go if nothing uses that. */
  readonly droppable?: boolean;
  /** It is never resumed, and its result may be `UNWIND`: see `src/machine/catches.ts`. */
  readonly catches?: boolean;
}

/** Binds lambdas that may refer to each other. */
export interface Closures {
  readonly kind: "closures";
  lambdas: Lambda[];
}

/** Leaves for `body` if the truth of `test` equals `sense`. */
export interface When {
  readonly kind: "when";
  test: Atom;
  sense: boolean;
  body: Block;
}

/** Runs `body`, in which a jump to the label goes on with the next statement. */
export interface Join {
  readonly kind: "join";
  readonly label: Label;
  readonly body: Block;
}

/** In the rest of its block, a jump to the label comes back here. */
export interface Loop {
  readonly kind: "loop";
  readonly label: Label;
  args: Atom[];
  /** Whether each turn checks for a full nursery, and if "counted", also stops now and then. */
  poll?: "heap" | "counted";
}

/** What closure conversion makes of `Closures`. A slot may hold any target of the same statement. */
export interface Allocate {
  readonly kind: "allocate";
  readonly closures: { readonly target: Var; readonly code: ClosureCode; slots: Atom[] }[];
}

/** A place in a fallback at which speculative code may enter it, bringing these variables. */
export interface Checkpoint {
  readonly kind: "checkpoint";
  variables: Var[];
  /** Their counterparts in the speculative code. */
  args: Atom[];
}

/** Unwinds if the nursery is full or the stack is deep. One that `restarts` resumes by calling again. */
export interface Poll {
  readonly kind: "poll";
  readonly checks: "depth" | "heap";
  readonly restarts: boolean;
}

export type Statement = Prim | Call | Closures | When | Join | Loop | Allocate | Checkpoint | Poll;

export interface TailCall extends Invocation {
  readonly kind: "tailcall";
}

export interface Jump {
  readonly kind: "jump";
  readonly label: Label;
  args: Atom[];
}

/** Raises an error that cannot be continued. The operands are who, a message, and the irritants. */
export interface Fail {
  readonly kind: "fail";
  args: Atom[];
  readonly site: Site | undefined;
}

export type Terminator =
  | { readonly kind: "return"; args: [Atom] }
  | TailCall
  | Jump
  | Fail
  | { readonly kind: "bail"; readonly checkpoint: Checkpoint }
  | { readonly kind: "unreachable" };

/** One clause of a lambda. */
export interface Procedure {
  readonly kind: "procedure";
  readonly name: string;
  params: Var[];
  /** The last parameter takes a list of the remaining arguments. */
  readonly rest: boolean;
  body: Block;
  /** A `top-level` procedure holds some of the program's top-level forms. */
  readonly origin: "user" | "library" | "top-level";
  /** An unknown call may reach it. */
  dispatched: boolean;
  /** It is part of a large program, and is entered too seldom to be worth more code. */
  rare?: boolean;
}

export interface Lambda {
  readonly variable: Var;
  readonly name: string | undefined;
  clauses: Procedure[];
  /** What a call with the wrong count is told: "expected 2 arguments, got". */
  readonly complaint: string;
  readonly inline: "always" | "never" | undefined;
  /** Its closures differ, so `eqv?` must tell them apart even if the code that shows it is cut. */
  distinct?: boolean;
}

export interface Program {
  /** These have no free variables but each other's, and are in scope everywhere. */
  lambdas: Lambda[];
  /** The procedures that the runtime, generic arithmetic and the optimizer may bring in. */
  readonly hooks: ReadonlyMap<string, Var>;
  /** The procedure, or the slot, that a name of `known.ts` stands for. Nothing if the program never had it. */
  readonly known: (name: KnownName) => Atom | undefined;
  /** The thunks that the module exports. */
  readonly entries: ReadonlyMap<string, Var>;
}

export const FAILURE_HOOK = "handle-failure";
export const EXHAUSTION_HOOK = "handle-exhaustion";
/** What a `call/cc` that only escapes may become, and what its continuation may. */
export const EXIT_HOOK = "call-with-exit";
export const RETURN_HOOK = "return-to-caller";

export const UNREACHABLE: Terminator = { kind: "unreachable" };

export const newVar = (name: string, type: Type = T.ANY): Var => ({ kind: "var", name, type });
export const copyVar = ({ name, type }: Var): Var => newVar(name, type);
export const constant = (value: Literal): Const => ({ kind: "const", value });
/** The static record type that an atom is, if it is one. */
export const recordTypeOf = (atom: Atom): RecordType | undefined =>
  atom.kind === "const" && typeof atom.value === "object" && atom.value.kind === "record-type"
    ? atom.value
    : undefined;

export const fixnum = (value: number): Const => constant(BigInt(value));
export const newBlock = (end: Terminator = UNREACHABLE): Block => ({ statements: [], end });
export const jump = (label: Label, ...args: Atom[]): Jump => ({ kind: "jump", label, args });
export const returning = (value: Atom): Terminator => ({ kind: "return", args: [value] });

export const typeOfAtom = (atom: Atom): Type => (atom.kind === "var" ? atom.type : typeOfLiteral(atom.value));
export const operandType = ({ types, args }: Prim, i: number): Type => types?.[i] ?? typeOfAtom(args[i]);

/** Appends a call of a primitive, and gives its result. */
export function addPrim(block: Block, name: PrimName, args: Atom[], site?: Site): Var {
  const prim = primitiveNamed(name);
  const target = newVar("t", prim.type);
  block.statements.push({ kind: "prim", target, prim, args, site });
  return target;
}

export function addWhen(block: Block, test: Atom, sense: boolean, body: Block): void {
  block.statements.push({ kind: "when", test, sense, body });
}

export const addList = (block: Block, items: readonly Atom[]): Atom =>
  items.reduceRight((rest, item) => addPrim(block, "%cons", [item, rest]), constant({ kind: "null" }));

export const accepts = ({ params, rest }: Procedure, count: number): boolean =>
  rest ? count >= params.length - 1 : count === params.length;

export const clauseFor = (lambda: Lambda, count: number): Procedure | undefined =>
  lambda.clauses.find((clause) => accepts(clause, count));

/** The arguments as a clause's parameters take them: those for a rest parameter in a list. */
export function packArguments(block: Block, { params, rest }: Procedure, args: readonly Atom[]): Atom[] {
  if (!rest) return [...args];
  return [...args.slice(0, params.length - 1), addList(block, args.slice(params.length - 1))];
}
