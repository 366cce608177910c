/**
 * Syntax objects, and what an identifier can mean. The scopes of a list are pending: they reach an element
 * only when it is taken out, so that adding a scope to any amount of code takes constant time.
 */
import { NULL, pair, symbol, vector, type Datum, type Pair } from "../../base/datum.js";
import type { Span } from "../../base/span.js";
import type { Core, Variable } from "../../ir/core.js";
import type { PrimName } from "../../prims/table.js";
import type { Form } from "../../reader/form.js";
import type { CoreFormName } from "./core-forms.js";
import { Entries } from "./entries.js";
import { NO_SCOPES, sameScopes, union, type ScopeSet } from "./scopes.js";

export interface Syntax<N extends Node = Node> {
  readonly node: N;
  readonly scopes: ScopeSet;
  readonly span: Span;
  /** The macro use whose template made this, if one did. */
  readonly use: MacroUse | undefined;
}

export type Identifier = Syntax<Name>;
export type Node = Name | PairNode | VectorNode | AtomNode | CycleNode;

/**
 * A symbol as written in one library or program. `namespace` stands for the outermost scope, which every
 * identifier has exactly one of, and the bindings that the symbol has there are kept with it.
 */
export interface Name {
  readonly kind: "name";
  readonly text: string;
  readonly namespace: Namespace;
  /** The local bindings around the code being expanded, by region, innermost last. */
  readonly locals: Entries<Entry>[];
  readonly definitions: Entries<Entry>;
}

export interface PairNode {
  readonly kind: "pair";
  readonly car: Syntax;
  readonly cdr: Syntax;
  /** The number of pairs from here on. */
  readonly length: number;
  readonly proper: boolean;
}

interface VectorNode {
  readonly kind: "vector";
  readonly items: readonly Syntax[];
}

interface AtomNode {
  readonly kind: "atom";
  readonly value: Datum;
}

/** A `#0#` inside its own `#0=`. Only `quote` looks through it, so that all other walks end. */
interface CycleNode {
  readonly kind: "cycle";
  readonly target: () => Node;
}

export interface MacroUse {
  readonly macro: Macro;
  /** The keyword as it was spelled. */
  readonly name: string;
  readonly span: Span;
  readonly parent: MacroUse | undefined;
  readonly depth: number;
}

export type Meaning =
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "form"; readonly name: CoreFormName }
  | { readonly kind: "primitive"; readonly name: PrimName }
  /** A variable of a `syntax-case` pattern. It lives in the vector that `slots` holds. */
  | ({ readonly kind: "pattern"; readonly slots: Variable } & PatternVariable)
  | {
      readonly kind: "module";
      readonly name: Identifier;
      readonly exports: readonly (readonly [Identifier, Meaning])[];
    }
  /** A keyword whose definition had an error. Its uses are passed over. */
  | { readonly kind: "broken" }
  | Macro;

export interface PatternVariable {
  readonly id: Identifier;
  readonly slot: number;
  /** The ellipses that it is under, outermost first. */
  readonly ellipses: readonly Syntax[];
}

/** What defines a procedural macro. */
export interface Procedural {
  /** Gives the transformer. */
  readonly code: Core;
  /** The keyword as it is written in the definition, where the renaming transformers look names up. */
  readonly keyword: Identifier;
  /** What holds the transformer while compiling. */
  readonly variable: Variable;
  /** A `variable` transformer is also given the `set!` forms that assign its keyword. A `value` is only looked up. */
  readonly kind: "plain" | "variable" | "value";
}

export interface Macro {
  readonly kind: "macro";
  readonly standard: boolean;
  /** Where it is bound, unless that was in another compilation. */
  readonly region: Region | undefined;
  /** A thunk for its `syntax-rules` form, unless it is procedural. */
  readonly source: (() => Syntax) | Procedural;
  /** Rewrites a use, adding `introduced` to the identifiers that did not come from it. */
  readonly transform: (form: Syntax, use: MacroUse, introduced: ScopeSet) => Syntax;
}

/** The stretch of code that a set of bindings covers: a binding form, a body or a top level. */
export interface Region {
  readonly names: Name[];
  /** Scopes that a definition made here sheds, so that it binds beyond the macro use that it came from. */
  useSites: ScopeSet;
}

export interface Entry {
  readonly scopes: ScopeSet;
  readonly meaning: Meaning;
  readonly region: Region;
  readonly span: Span;
  /** The number of the top-level form that made it. */
  readonly time: number;
  /** Whether an `import` in a loaded file made it, and not a definition. */
  readonly imported?: boolean;
}

export interface Import {
  readonly meaning: Meaning;
  /** The import set, if there is one. */
  readonly span?: Span;
  /** Whether a script's own definition of the name hides it everywhere, and not only from then on. */
  readonly yields?: boolean;
}

/** The names of a library or a program. */
export class Namespace {
  readonly names = new Map<string, Name>();
  readonly imports = new Map<string, Import>();

  /** A `closed` namespace belongs to a prebuilt macro, and its imports are whatever its templates refer to. */
  constructor(public kind: "library" | "program" | "script" | "closed") {}

  name(text: string): Name {
    let name = this.names.get(text);
    if (name === undefined) {
      name = { kind: "name", text, namespace: this, locals: [], definitions: new Entries() };
      this.names.set(text, name);
    }
    return name;
  }
}

export const EMPTY: Node = { kind: "atom", value: NULL };

export const syntaxOf = <N extends Node>(node: N, span: Span, use?: MacroUse): Syntax<N> => ({
  node,
  scopes: NO_SCOPES,
  span,
  use,
});

/** An identifier that no code can capture, and that has this meaning or none. */
export function privateIdentifier(text: string, span: Span, meaning?: Meaning): Identifier {
  const namespace = new Namespace("closed");
  if (meaning !== undefined) namespace.imports.set(text, { meaning });
  return syntaxOf(namespace.name(text), span);
}

export const coreKeyword = (name: CoreFormName, span: Span): Identifier =>
  privateIdentifier(name, span, { kind: "form", name });

export function addScopes<N extends Node>(syntax: Syntax<N>, scopes: ScopeSet): Syntax<N> {
  if (scopes === NO_SCOPES || syntax.node.kind === "atom") return syntax;
  return { node: syntax.node, scopes: union(syntax.scopes, scopes), span: syntax.span, use: syntax.use };
}

export const isIdentifier = (syntax: Syntax): syntax is Identifier => syntax.node.kind === "name";
export const isPair = (syntax: Syntax): syntax is Syntax<PairNode> => syntax.node.kind === "pair";
export const isNull = ({ node }: Syntax): boolean => node === EMPTY;
export const isList = ({ node }: Syntax): boolean => (node.kind === "pair" ? node.proper : node === EMPTY);
export const lengthOf = ({ node }: Syntax): number => (node.kind === "pair" ? node.length : 0);
export const car = (syntax: Syntax<PairNode>): Syntax => addScopes(syntax.node.car, syntax.scopes);
export const cdr = (syntax: Syntax<PairNode>): Syntax => addScopes(syntax.node.cdr, syntax.scopes);

/** Whether binding one would bind the other. */
export const sameIdentifier = (a: Identifier, b: Identifier): boolean =>
  a.node === b.node && sameScopes(a.scopes, b.scopes);

/** The spelling of the identifier that starts a list, for declarations that are not subject to hygiene. */
export function headText({ node }: Syntax): string | undefined {
  return node.kind === "pair" && node.car.node.kind === "name" ? node.car.node.text : undefined;
}

/** The elements of a list, and what ends it. */
export function spine(syntax: Syntax): { items: Syntax[]; tail: Syntax } {
  const items: Syntax[] = [];
  let tail = syntax;
  for (; isPair(tail); tail = cdr(tail)) items.push(car(tail));
  return { items, tail };
}

export const itemsOf = (syntax: Syntax): Syntax[] => spine(syntax).items;

export const vectorItems = ({ node, scopes }: Syntax): Syntax[] | undefined =>
  node.kind === "vector" ? node.items.map((item) => addScopes(item, scopes)) : undefined;

export function listOf(
  items: readonly Syntax[],
  tail: Syntax | undefined,
  span: Span,
  use?: MacroUse,
): Syntax {
  let list = tail ?? syntaxOf(EMPTY, span, use);
  const proper = isList(list);
  for (let i = items.length - 1; i >= 0; i--) {
    list = syntaxOf(
      { kind: "pair", car: items[i], cdr: list, length: lengthOf(list) + 1, proper },
      span,
      use,
    );
  }
  return list;
}

export function atomOf(value: Datum, namespace: Namespace): Node {
  if (typeof value === "object" && value.kind === "symbol") return namespace.name(value.name);
  return typeof value === "object" && value.kind === "null" ? EMPTY : { kind: "atom", value };
}

/** Turns what the reader gives into syntax of `namespace`. */
export function fromForm(outermost: Form, namespace: Namespace): Syntax {
  const labeled = new Map<Form, Syntax>();
  const convert = (form: Form): Syntax => {
    switch (form.kind) {
      case "atom":
        return syntaxOf(atomOf(form.value, namespace), form.span);
      case "list":
        return listOf(form.items.map(convert), form.tail && convert(form.tail), form.span);
      case "vector":
        return syntaxOf({ kind: "vector", items: form.items.map(convert) }, form.span);
      case "label": {
        const syntax = convert(form.form);
        labeled.set(form, syntax);
        return syntax;
      }
      case "reference": {
        const target = (): Node => (labeled.get(form.label) ?? convert(form.label)).node;
        return syntaxOf(labeled.has(form.label) ? target() : { kind: "cycle", target }, form.span);
      }
    }
  };
  return convert(outermost);
}

/** Strips the scopes. `seen` keeps shared structure shared. */
export function toDatum(node: Node, seen = new Map<Node, Datum>()): Datum {
  if (node.kind === "atom") return node.value;
  if (node.kind === "name") return symbol(node.text);
  if (node.kind === "cycle") return toDatum(node.target(), seen);
  const known = seen.get(node);
  if (known !== undefined) return known;
  if (node.kind === "vector") {
    const result = vector([]);
    seen.set(node, result);
    for (const item of node.items) result.items.push(toDatum(item.node, seen));
    return result;
  }
  const first = pair(NULL, NULL);
  for (let from = node, to: Pair = first; ;) {
    seen.set(from, to);
    to.car = toDatum(from.car.node, seen);
    const next = from.cdr.node;
    if (next.kind !== "pair" || seen.has(next)) {
      to.cdr = toDatum(next, seen);
      return first;
    }
    from = next;
    to = to.cdr = pair(NULL, NULL);
  }
}

/** The same source text as syntax of another namespace. */
export function moveTo(outermost: Syntax, namespace: Namespace): Syntax {
  const moved = new Map<Node, Node>();
  const move = (syntax: Syntax): Syntax => syntaxOf(moveNode(syntax.node, syntax), syntax.span);
  const moveNode = (node: Node, syntax: Syntax): Node => {
    if (node.kind === "atom") return node;
    if (node.kind === "name") return namespace.name(node.text);
    if (node.kind === "cycle")
      return { kind: "cycle", target: () => moved.get(node.target()) ?? node.target() };
    let result = moved.get(node);
    if (result === undefined) {
      const { items, tail } = spine(syntax);
      result =
        node.kind === "vector"
          ? { kind: "vector", items: node.items.map(move) }
          : listOf(items.map(move), move(tail), syntax.span).node;
      moved.set(node, result);
    }
    return result;
  };
  return move(outermost);
}
