/** The core language: what is left of a program, libraries included, once macros are expanded. */
import type { Datum } from "../base/datum.js";
import type { Span } from "../base/span.js";
import type { PrimName } from "../prims/table.js";
import type { KnownName } from "./known.js";

/** Variables are told apart by identity; the name is for people. */
export interface Variable {
  readonly name: string;
}

/** Code of the standard libraries has no span; what their macros make has the span of the use. */
export type Core = { readonly span: Span | undefined } & (
  | { readonly kind: "const"; readonly value: Datum }
  | { readonly kind: "ref"; readonly variable: Variable }
  /** A name that nothing defines, in a program without `import`: an error if it is reached. */
  | { readonly kind: "unbound"; readonly name: string }
  /** One that `defines` may come before the variable's own definition, as a definition made by `eval` can. */
  | { readonly kind: "set"; readonly variable: Variable; readonly value: Core; readonly defines?: boolean }
  | { readonly kind: "if"; readonly test: Core; readonly ifTrue: Core; readonly ifFalse: Core }
  /** `lambda` has one clause and `case-lambda` any number. */
  | { readonly kind: "lambda"; readonly clauses: readonly Clause[] }
  /** Never empty. */
  | { readonly kind: "begin"; readonly body: readonly Core[] }
  /** `let` is a call of a `lambda`. A `guessed` call is the compiler's short cut, and draws no warning. */
  | {
      readonly kind: "call";
      readonly callee: Core;
      readonly args: readonly Core[];
      readonly guessed?: boolean;
    }
  /** A call of a row of `src/prims`. Primitives are not values. */
  | { readonly kind: "prim"; readonly name: PrimName; readonly args: readonly Core[] }
  | { readonly kind: "letrec" | "letrec*"; readonly bindings: readonly Binding[]; readonly body: Core }
);

export interface Clause {
  readonly params: readonly Variable[];
  readonly rest: Variable | undefined;
  readonly body: Core;
}

/** A definition or, without a variable, an expression that stands among definitions. */
export interface Binding {
  readonly variable: Variable | undefined;
  readonly value: Core;
}

/** A variable has one definition: defining it again is a `set`. */
export interface TopLevelBinding extends Binding {
  /** The standard binding that the variable stands for until its definition has run. */
  readonly fallback?: Variable;
  /** Whether it comes from the standard libraries, whose definitions may be dropped when unused. */
  readonly standard: boolean;
}

/** A whole program, run as one `letrec*`: each library in the order of instantiation, then the main file. */
export interface CoreProgram {
  readonly bindings: readonly TopLevelBinding[];
  /** The exports of `(schwa internal hooks)`: what generated code and the runtime call by name. */
  readonly hooks: ReadonlyMap<string, Variable>;
  /** The variable that a name of `known.ts` stands for, whether or not the program has it. */
  readonly known: (name: KnownName) => Variable;
  /** Procedures that the module exports, by the names that it gives them. Any parameters are fixnums. */
  readonly entries: ReadonlyMap<string, Variable>;
}

/** Whether it makes a record type. Both primitives take a name, field names and a count, and the second goes on. */
export const makesType = (core: Core): core is Core & { kind: "prim" } =>
  core.kind === "prim" && (core.name === "%make-record-type" || core.name === "%extensible-type");
