/** Checks a `syntax-rules` form, and compiles its patterns and templates. */
import type { Context } from "../context.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import {
  car,
  cdr,
  isIdentifier,
  isList,
  isNull,
  isPair,
  lengthOf,
  sameIdentifier,
  spine,
  vectorItems,
  type Identifier,
  type Node,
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

export type Template = { readonly source: Syntax } & (
  | { readonly kind: "verbatim" }
  | { readonly kind: "variable"; slot: number }
  | {
      readonly kind: "list" | "vector";
      readonly items: readonly (Template | Repeat)[];
      readonly tail: Template | undefined;
    }
);

/** An ellipsis. Each turn puts the next element of every `from` slot in its `to` slot. */
export interface Repeat {
  readonly kind: "repeat";
  readonly source: Syntax;
  readonly drivers: { readonly from: number; readonly to: number; readonly name: string }[];
  readonly body: Template | Repeat;
}

export interface Rule {
  readonly source: Syntax;
  /** Matches what follows the keyword. */
  readonly pattern: Pattern;
  readonly template: Template;
}

interface PatternVariable {
  readonly id: Identifier;
  readonly slot: number;
  /** The ellipses that it is under, outermost first. */
  readonly ellipses: readonly Syntax[];
}

interface Occurrence {
  readonly variable: PatternVariable;
  readonly template: Template & { kind: "variable" };
  /** Innermost first. */
  readonly repeats: Repeat[];
}

export function compileRules(cx: Context, form: Syntax, standard: boolean): Rule[] {
  const parts = operands(cx, form, "syntax-rules", ["a list of literals"], Infinity);
  const custom = isIdentifier(parts[0]) && parts.length > 1 ? parts[0] : undefined;
  const [literalList, ...rules] = parts.slice(custom === undefined ? 0 : 1);
  const literals = properItems(cx, literalList, "the literals", "syntax-rules").map((literal) =>
    identifier(cx, literal, "a literal of `syntax-rules`"),
  );
  return rules.map((rule) => {
    if (!isList(rule) || lengthOf(rule) !== 2) {
      const message = `a rule has a pattern and one template, but this is ${quoted(rule)}`;
      malformed(cx, "syntax-rules", rule, message);
    }
    const [source, template] = spine(rule).items;
    if (!isPair(source)) {
      return malformed(
        cx,
        "syntax-rules",
        source,
        "a pattern must be a list that starts with the keyword or _",
      );
    }
    const compiler = new RuleCompiler(cx, literals, custom, standard);
    return { source, pattern: compiler.pattern(cdr(source), []), template: compiler.wholeTemplate(template) };
  });
}

class RuleCompiler {
  private readonly variables: PatternVariable[] = [];
  private readonly occurrences: Occurrence[] = [];
  /** What the cycles met so far lead back to. */
  private readonly cyclic = new Set<Node>();
  private readonly repeats = new Map<Repeat, Occurrence[]>();

  constructor(
    private readonly cx: Context,
    private readonly literals: readonly Identifier[],
    private readonly ellipsis: Identifier | undefined,
    private readonly standard: boolean,
  ) {}

  private isLiteral(id: Identifier): boolean {
    return this.literals.some((literal) => sameIdentifier(literal, id));
  }

  private isEllipsis(syntax: Syntax | undefined): boolean {
    if (syntax === undefined || !isIdentifier(syntax) || this.isLiteral(syntax)) return false;
    return this.ellipsis ? sameIdentifier(syntax, this.ellipsis) : this.cx.isKeyword(syntax, "...");
  }

  private variable(id: Identifier): PatternVariable | undefined {
    return this.variables.find((variable) => sameIdentifier(variable.id, id));
  }

  pattern(source: Syntax, ellipses: readonly Syntax[]): Pattern {
    const { cx } = this;
    cx.charge(1, source);
    if (isIdentifier(source)) {
      if (this.isLiteral(source)) return { kind: "literal", id: source, source };
      if (this.isEllipsis(source))
        cx.fail("bad-pattern", source, "an ellipsis must follow a pattern to repeat");
      if (cx.isKeyword(source, "_")) return { kind: "any", source };
      if (this.variable(source)) {
        cx.fail(
          "bad-pattern",
          source,
          `the pattern variable ${quoted(source)} appears twice in this pattern`,
          {
            hint: "rename one, or list it among the literals if it is meant as a keyword",
          },
        );
      }
      const slot = this.variables.push({ id: source, slot: this.variables.length, ellipses }) - 1;
      const identifierOnly = this.standard && source.node.text.endsWith(IDENTIFIER_SUFFIX);
      return { kind: "variable", slot, identifierOnly, source };
    }
    const sequence = sequenceOf(source);
    if (sequence === undefined) return { kind: "datum", source };
    const { kind, items, tail } = sequence;
    const [before, after]: Pattern[][] = [[], []];
    let repeated: SequencePattern["repeated"];
    for (let i = 0; i < items.length; i++) {
      if (!this.isEllipsis(items[i + 1])) {
        (repeated ? after : before).push(this.pattern(items[i], ellipses));
        continue;
      }
      if (repeated) cx.fail("bad-pattern", items[i + 1], "a list in a pattern can have only one ellipsis");
      const from = this.variables.length;
      const pattern = this.pattern(items[i], [...ellipses, items[++i]]);
      repeated = { pattern, from, to: this.variables.length };
    }
    return { kind, before, repeated, after, tail: tail && this.pattern(tail, ellipses), source };
  }

  /** Compiles a template, and settles which ellipses step through each use of a variable. */
  wholeTemplate(source: Syntax): Template {
    const result = this.template(source, false);
    let slots = this.variables.length;
    for (const { variable, template, repeats } of this.occurrences) {
      const depth = variable.ellipses.length;
      const name = quoted(variable.id);
      if (repeats.length < depth) {
        const message = `${name} matches a sequence, so it needs ${depth - repeats.length} more \`...\``;
        this.cx.fail("bad-template", template.source, message, {
          notes: [{ span: variable.ellipses[0].span, message: "the pattern repeats it here" }],
        });
      }
      if (depth === 0) continue;
      // With ellipses to spare, the innermost step through it: (x y ...) ... gives every y to each x.
      // But a of (a b ...) ... stays put while the inner ellipsis of ((a b) ...) ... steps through its b.
      const staysPut = (this.repeats.get(repeats[0]) ?? []).some(
        ({ variable: { ellipses } }) =>
          ellipses.length > depth && ellipses[depth - 1] === variable.ellipses[depth - 1],
      );
      for (const repeat of (staysPut ? repeats.slice(-depth) : repeats.slice(0, depth)).reverse()) {
        repeat.drivers.push({ from: template.slot, to: slots, name });
        template.slot = slots++;
      }
    }
    for (const { drivers, source } of this.repeats.keys()) {
      if (drivers.length > 0) continue;
      this.cx.fail(
        "bad-template",
        source,
        "this ellipsis follows no pattern variable that matches a sequence",
        {
          hint: "for an ellipsis in the output, write (... ...)",
        },
      );
    }
    return result;
  }

  private template(source: Syntax, escaped: boolean): Template {
    this.cx.charge(1, source);
    if (isIdentifier(source)) {
      const variable = this.variable(source);
      if (variable === undefined) {
        if (escaped || !this.isEllipsis(source)) return { kind: "verbatim", source };
        this.cx.fail("bad-template", source, "an ellipsis must follow a template to repeat", {
          hint: "for an ellipsis in the output, write (... ...)",
        });
      }
      const template = { kind: "variable" as const, slot: variable.slot, source };
      this.occurrences.push({ variable, template, repeats: [] });
      return template;
    }
    if (source.node.kind === "cycle") this.cyclic.add(source.node.target());
    const sequence = sequenceOf(source);
    if (sequence === undefined || isNull(source)) return { kind: "verbatim", source };
    const { kind, items, tail } = sequence;
    if (!escaped && isPair(source) && this.isEllipsis(car(source)) && items.length === 2 && !tail) {
      return this.template(items[1], true);
    }
    const compiled: (Template | Repeat)[] = [];
    const earlier = this.occurrences.length;
    for (let i = 0; i < items.length; i++) {
      const first = this.occurrences.length;
      let item: Template | Repeat = this.template(items[i], escaped);
      while (!escaped && this.isEllipsis(items[i + 1])) {
        const repeat: Repeat = { kind: "repeat", source: items[++i], drivers: [], body: item };
        const inside = this.occurrences.slice(first);
        for (const occurrence of inside) occurrence.repeats.push(repeat);
        this.repeats.set(repeat, inside);
        item = repeat;
      }
      compiled.push(item);
    }
    const end = tail && this.template(tail, escaped);
    // A copy of a cyclic constant would lead back to the original.
    if (this.cyclic.has(source.node) && this.occurrences.length === earlier)
      return { kind: "verbatim", source };
    return { kind, items: compiled, tail: end, source };
  }
}

function sequenceOf(syntax: Syntax): { kind: "list" | "vector"; items: Syntax[]; tail?: Syntax } | undefined {
  const elements = vectorItems(syntax);
  if (elements !== undefined) return { kind: "vector", items: elements };
  if (!isPair(syntax) && !isNull(syntax)) return undefined;
  const { items, tail } = spine(syntax);
  return { kind: "list", items, tail: isNull(tail) ? undefined : tail };
}
