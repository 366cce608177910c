/** Checks and compiles the patterns of `syntax-rules` and `syntax-case`. */
import type { Context } from "../context.js";
import { quoted } from "../syntax/show.js";
import {
  isIdentifier,
  isNull,
  isPair,
  sameIdentifier,
  spine,
  vectorItems,
  type Identifier,
  type PatternVariable,
  type Syntax,
} from "../syntax/syntax.js";

/** In the standard libraries, a pattern variable with this suffix matches only an identifier. */
export const IDENTIFIER_SUFFIX = ":id";

export type Pattern = { readonly source: Syntax } & (
  | { readonly kind: "any" | "datum" }
  | { readonly kind: "variable"; readonly slot: number; readonly identifierOnly: boolean }
  | { readonly kind: "literal"; readonly id: Identifier }
  | SequencePattern
);

export interface SequencePattern {
  readonly kind: "list" | "vector";
  readonly before: readonly Pattern[];
  /** The pattern before the ellipsis, with the slots of its variables. */
  readonly repeated: { readonly pattern: Pattern; readonly from: number; readonly to: number } | undefined;
  readonly after: readonly Pattern[];
  readonly tail: Pattern | undefined;
}

/** The identifiers that are special in one macro's patterns and templates. */
export class Notation {
  constructor(
    private readonly cx: Context,
    private readonly literals: readonly Identifier[] = [],
    private readonly ellipsis?: Identifier,
  ) {}

  isLiteral(id: Identifier): boolean {
    return this.literals.some((literal) => sameIdentifier(literal, id));
  }

  isEllipsis(syntax: Syntax | undefined): boolean {
    if (syntax === undefined || !isIdentifier(syntax) || this.isLiteral(syntax)) return false;
    return this.ellipsis ? sameIdentifier(syntax, this.ellipsis) : this.cx.isKeyword(syntax, "...");
  }
}

/** Compiles one pattern. */
export class PatternCompiler {
  /** By their slots. */
  readonly variables: PatternVariable[] = [];

  constructor(
    private readonly cx: Context,
    private readonly notation: Notation,
    private readonly standard: boolean,
  ) {}

  readonly variable = (id: Identifier): PatternVariable | undefined =>
    this.variables.find((variable) => sameIdentifier(variable.id, id));

  compile(source: Syntax, ellipses: readonly Syntax[] = []): Pattern {
    const { cx, notation } = this;
    cx.charge(1, source);
    if (isIdentifier(source)) return this.identifier(source, ellipses);
    const sequence = sequenceOf(source);
    if (sequence === undefined) return { kind: "datum", source };
    const { kind, items, tail } = sequence;
    const [before, after]: Pattern[][] = [[], []];
    let repeated: SequencePattern["repeated"];
    for (let i = 0; i < items.length; i++) {
      if (!notation.isEllipsis(items[i + 1])) {
        (repeated ? after : before).push(this.compile(items[i], ellipses));
        continue;
      }
      if (repeated) cx.fail("bad-pattern", items[i + 1], "a list in a pattern can have only one ellipsis");
      const from = this.variables.length;
      const pattern = this.compile(items[i], [...ellipses, items[++i]]);
      repeated = { pattern, from, to: this.variables.length };
    }
    return { kind, before, repeated, after, tail: tail && this.compile(tail, ellipses), source };
  }

  private identifier(source: Identifier, ellipses: readonly Syntax[]): Pattern {
    const { cx, notation } = this;
    if (notation.isLiteral(source)) return { kind: "literal", id: source, source };
    if (notation.isEllipsis(source))
      cx.fail("bad-pattern", source, "an ellipsis must follow a pattern to repeat");
    if (cx.isKeyword(source, "_")) return { kind: "any", source };
    if (this.variable(source)) {
      cx.fail("bad-pattern", source, `the pattern variable ${quoted(source)} appears twice in this pattern`, {
        hint: "rename one, or list it among the literals if it is meant as a keyword",
      });
    }
    const slot = this.variables.push({ id: source, slot: this.variables.length, ellipses }) - 1;
    const identifierOnly = this.standard && source.node.text.endsWith(IDENTIFIER_SUFFIX);
    return { kind: "variable", slot, identifierOnly, source };
  }
}

export function sequenceOf(
  syntax: Syntax,
): { kind: "list" | "vector"; items: Syntax[]; tail?: Syntax } | undefined {
  const elements = vectorItems(syntax);
  if (elements !== undefined) return { kind: "vector", items: elements };
  if (!isPair(syntax) && !isNull(syntax)) return undefined;
  const { items, tail } = spine(syntax);
  return { kind: "list", items, tail: isNull(tail) ? undefined : tail };
}
