/** Checks and compiles the templates of `syntax-rules` and `syntax`. */
import type { Context } from "../context.js";
import { quoted } from "../syntax/show.js";
import {
  car,
  isIdentifier,
  isNull,
  isPair,
  type Identifier,
  type Node,
  type PatternVariable,
  type Syntax,
} from "../syntax/syntax.js";
import { sequenceOf, type Notation } from "./patterns.js";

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

interface Occurrence {
  readonly variable: PatternVariable;
  readonly template: Template & { kind: "variable" };
  /** Innermost first. */
  readonly repeats: Repeat[];
}

/** Compiles one template. */
export class TemplateCompiler {
  /** How many slots it needs: those of the variables, and those that its ellipses step through. */
  slotCount = 0;
  private readonly occurrences: Occurrence[] = [];
  /** What the cycles met so far lead back to. */
  private readonly cyclic = new Set<Node>();
  private readonly repeats = new Map<Repeat, Occurrence[]>();

  constructor(
    private readonly cx: Context,
    private readonly notation: Notation,
    private readonly variable: (id: Identifier) => PatternVariable | undefined,
  ) {}

  /** Compiles a template, and settles which ellipses step through each use of a variable. */
  compile(source: Syntax, firstSpareSlot: () => number): Template {
    const result = this.template(source, false);
    this.slotCount = firstSpareSlot();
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
        repeat.drivers.push({ from: template.slot, to: this.slotCount, name });
        template.slot = this.slotCount++;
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
        if (escaped || !this.notation.isEllipsis(source)) return { kind: "verbatim", source };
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
    if (!escaped && isPair(source) && this.notation.isEllipsis(car(source)) && items.length === 2 && !tail) {
      return this.template(items[1], true);
    }
    const compiled: (Template | Repeat)[] = [];
    const earlier = this.occurrences.length;
    for (let i = 0; i < items.length; i++) {
      const first = this.occurrences.length;
      let item: Template | Repeat = this.template(items[i], escaped);
      while (!escaped && this.notation.isEllipsis(items[i + 1])) {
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
