/** `syntax` and `quasisyntax`, as calls of the filler in rts/internal/macros/patterns.sld, which describes templates. */
import { list, NULL, pair, symbol, vector, type Datum } from "../../base/datum.js";
import { memo } from "../../base/maps.js";
import type { Span } from "../../base/span.js";
import { call, constant, prim, reference } from "../../ir/build-core.js";
import type { Core } from "../../ir/core.js";
import type { Context } from "../context.js";
import { Notation } from "../macros/patterns.js";
import { TemplateCompiler, type Repeat, type Template } from "../macros/templates.js";
import { operands } from "../syntax/operands.js";
import {
  car,
  cdr,
  coreKeyword,
  isIdentifier,
  isList,
  isNull,
  isPair,
  itemsOf,
  listOf,
  privateIdentifier,
  syntaxOf,
  vectorItems,
  type Identifier,
  type Meaning,
  type Node,
  type PatternVariable,
  type Syntax,
} from "../syntax/syntax.js";

export function expandTemplate(cx: Context, name: "syntax" | "quasisyntax", form: Syntax): Core {
  const [source] = operands(cx, form, name, ["a template"]);
  const slots = new Slots(cx);
  const whole = name === "syntax" ? source : new Unsyntaxer(cx, slots).rewrite(source, 0);
  return fillTemplate(cx, whole, new Notation(cx), slots);
}

export function fillTemplate(cx: Context, whole: Syntax, notation: Notation, slots = new Slots(cx)): Core {
  const { span } = whole;
  const compiler = new TemplateCompiler(cx, notation, slots.variable);
  const template = compiler.compile(whole, () => slots.values.length);
  if (template.kind === "variable") return slots.values[template.slot];
  const values = Array.from(
    { length: compiler.slotCount },
    (_, i) => slots.values[i] ?? constant(false, span),
  );
  const args = [constant(describe(cx, template), span), prim("%vector", values, span)];
  return call(cx.surroundings.known("fill-syntax", whole), args, span);
}

/** What a template takes from the code around it: pattern variables, and the values of unsyntaxed expressions. */
class Slots {
  readonly values: Core[] = [];
  private readonly variables = new Map<Meaning | Node, PatternVariable>();

  constructor(private readonly cx: Context) {}

  readonly variable = (id: Identifier): PatternVariable | undefined => {
    const meaning = this.cx.resolve(id);
    if (meaning?.kind !== "pattern") return this.variables.get(id.node);
    return memo(this.variables, meaning, () => {
      const args = [reference(meaning.slots, id.span), constant(BigInt(meaning.slot), id.span)];
      return { ...meaning, slot: this.values.push(prim("%vector-ref", args, id.span)) - 1 };
    });
  };

  /** A pattern variable of its own for a value. */
  add(value: Core, span: Span, ellipses: readonly Syntax[]): Identifier {
    const id = privateIdentifier("value", span);
    this.variables.set(id.node, { id, slot: this.values.push(value) - 1, ellipses });
    return id;
  }
}

/** Puts a pattern variable in place of each unsyntaxed expression, with an ellipsis if it is spliced. */
class Unsyntaxer {
  constructor(
    private readonly cx: Context,
    private readonly slots: Slots,
  ) {}

  private keywordOf(syntax: Syntax): "quasisyntax" | "unsyntax" | "unsyntax-splicing" | undefined {
    const meaning = isList(syntax) ? this.cx.headMeaning(syntax) : undefined;
    const name = meaning?.kind === "form" ? meaning.name : undefined;
    return name === "quasisyntax" || name === "unsyntax" || name === "unsyntax-splicing" ? name : undefined;
  }

  /** What holds no such expression is left as it is. */
  rewrite(syntax: Syntax, level: number): Syntax {
    const { span, use } = syntax;
    const count = this.slots.values.length;
    const elements = vectorItems(syntax)?.flatMap((item) => this.element(item, level));
    const result = elements
      ? syntaxOf({ kind: "vector", items: elements }, span, use)
      : this.list(syntax, level);
    return this.slots.values.length === count ? syntax : result;
  }

  /** (a . #,b) is (a unsyntax b), so any tail may be a form of its own. */
  private list(syntax: Syntax, outerLevel: number): Syntax {
    const { cx } = this;
    const items: Syntax[] = [];
    let [rest, level] = [syntax, outerLevel];
    for (; isPair(rest); rest = cdr(rest)) {
      const keyword = this.keywordOf(rest);
      if (keyword !== undefined && keyword !== "quasisyntax" && level === 0) {
        if (keyword === "unsyntax-splicing" || rest.node.length !== 2) {
          cx.fail("misplaced-keyword", car(rest), "this has no list to put its elements in", {
            hint: "it must be an element of a list or a vector; elsewhere, use #, with one expression",
          });
        }
        return listOf(items, this.element(rest, level)[0], syntax.span, syntax.use);
      }
      if (keyword !== undefined) level += keyword === "quasisyntax" ? 1 : -1;
      for (const item of this.element(car(rest), level)) items.push(item);
    }
    return listOf(
      items,
      rest.node.kind === "vector" ? this.rewrite(rest, level) : rest,
      syntax.span,
      syntax.use,
    );
  }

  private element(syntax: Syntax, level: number): Syntax[] {
    const { cx, slots } = this;
    const keyword = level === 0 ? this.keywordOf(syntax) : undefined;
    if (keyword === undefined || keyword === "quasisyntax") return [this.rewrite(syntax, level)];
    return itemsOf(syntax)
      .slice(1)
      .flatMap((operand) => {
        const { span } = operand;
        if (keyword === "unsyntax") return [slots.add(cx.expand(operand), span, [])];
        const items = call(cx.surroundings.known("splice-syntax", syntax), [cx.expand(operand)], span);
        const ellipsis = coreKeyword("...", span);
        return [slots.add(items, span, [ellipsis]), ellipsis];
      });
  }
}

/** A part of a template as a piece of syntax if it has no pattern variable, and otherwise as its description. */
type Part = { readonly piece: Syntax } | { readonly description: Datum };

function describe(cx: Context, whole: Template): Datum {
  const { constants } = cx;
  const descriptionOf = (part: Part, listSpan?: Span): Datum => {
    if ("description" in part) return part.description;
    return isNull(part.piece) ? NULL : constants.leaf(part.piece, listSpan);
  };
  const convert = (template: Template | Repeat): Part => {
    const { source } = template;
    if (template.kind === "variable") return { description: BigInt(template.slot) };
    if (template.kind === "repeat") {
      const drivers = template.drivers.map(({ from, to }) => pair(BigInt(from), BigInt(to)));
      return { description: vector([symbol("repeat"), descriptionOf(convert(template.body)), ...drivers]) };
    }
    if (template.kind === "verbatim") {
      if (isPair(source) || source.node.kind === "vector") constants.cyclic.add(source.node);
      return { piece: isIdentifier(source) ? constants.pruned(source) : source };
    }
    const items = template.items.map(convert);
    const tail = template.tail && convert(template.tail);
    const pieces = items.flatMap((item) => ("piece" in item ? item.piece : []));
    if (pieces.length === items.length && (tail === undefined || "piece" in tail)) {
      if (template.kind === "list") return { piece: listOf(pieces, tail?.piece, source.span) };
      return { piece: syntaxOf({ kind: "vector", items: pieces }, source.span) };
    }
    const elements = items.map((item, i) => descriptionOf(item, i === 0 ? source.span : undefined));
    const description = list(elements, tail && descriptionOf(tail));
    return { description: template.kind === "list" ? description : vector([symbol("vector"), description]) };
  };
  return descriptionOf(convert(whole));
}
