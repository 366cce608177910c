/**
 * The pieces of syntax that `syntax` templates hold. In the core language each is a constant that describes it, as
 * rts/internal/macros/constants.sld says, and so a compiled program has it at run time. The evaluator is given the
 * syntax itself in place of that description.
 */
import { list, string, symbol, vector, type Datum, type Vector } from "../../base/datum.js";
import { memo } from "../../base/maps.js";
import { positionOf, type Span } from "../../base/span.js";
import type { Context } from "../context.js";
import { marksOf, NO_SCOPES, sameScopes, withoutBindingScopes } from "../syntax/scopes.js";
import {
  isIdentifier,
  isPair,
  spine,
  vectorItems,
  type Identifier,
  type Node,
  type Syntax,
} from "../syntax/syntax.js";

export interface SyntaxConstant {
  readonly syntax: Syntax;
  /** That of the list which it starts, if that has pattern variables and so is made anew at each use. */
  readonly listSpan: Span | undefined;
  /** Its identifiers, by their numbers. */
  readonly identifiers: ReadonlyMap<number, Identifier>;
}

/** What `syntax-source` tells of a place: its file, and its line and column from 0. */
export function describePlace({ source, start }: Span): Datum[] {
  const { line, column } = positionOf(source, start);
  return [string(source.name), BigInt(line - 1), BigInt(column - 1)];
}

export class SyntaxConstants {
  /** By the `#(leaf DESCRIPTION)` that stands for each. */
  readonly leaves = new Map<Datum, SyntaxConstant>();
  /** The starts of circular data, which a copy would not keep so. */
  readonly cyclic = new Set<Node>();
  /** For an identifier of a template that names a variable around the template, where that is bound. */
  private readonly innerBindings = new Map<Span, { text: string; span: Span }>();
  /** The description of each identifier, by its number. */
  private readonly described: { description: Vector; span: Span }[] = [];
  /** Each pruned identifier as it was. */
  private readonly originals = new WeakMap<Identifier, Identifier>();
  /** Small numbers for marks and for meanings. No marks at all are 0. */
  private readonly numbers = new Map<unknown, bigint>([[marksOf(NO_SCOPES), 0n]]);

  constructor(private readonly cx: Context) {}

  /** Describes a piece of a template, whose identifiers have been pruned. */
  leaf(piece: Syntax, listSpan?: Span): Datum {
    const identifiers = new Map<number, Identifier>();
    const describe = (syntax: Syntax): Datum => {
      if (isIdentifier(syntax)) return this.describeIdentifier(syntax, identifiers);
      if (syntax.node.kind === "cycle" || this.cyclic.has(syntax.node))
        return vector([false, this.cx.datum(syntax)]);
      const elements = vectorItems(syntax);
      if (elements !== undefined) return vector([list(elements.map(describe))]);
      const { items, tail } = spine(syntax);
      return isPair(syntax) ? list(items.map(describe), describe(tail)) : this.cx.datum(syntax);
    };
    const leaf = vector([symbol("leaf"), describe(piece)]);
    this.leaves.set(leaf, { syntax: piece, listSpan, identifiers });
    return leaf;
  }

  /**
   * An identifier as a template gives it. It sheds the scopes of the binding forms inside the transformer, whose
   * variables do not exist in the output, so that two templates in different clauses can bind each other's names.
   */
  pruned(id: Identifier): Identifier {
    const { cx } = this;
    const result = { ...id, scopes: withoutBindingScopes(id.scopes, cx.firstInnerScope) };
    const entry = cx.entryOf(id);
    if (entry && !sameScopes(entry.scopes, withoutBindingScopes(entry.scopes, cx.firstInnerScope)))
      this.innerBindings.set(id.span, { text: id.node.text, span: entry.span });
    this.originals.set(result, id);
    return result;
  }

  /** Where the transformer binds the name of an identifier that its template has put in the output. */
  innerBindingOf({ node, span, use }: Identifier): Span | undefined {
    const inner = use && this.innerBindings.get(span);
    return inner?.text === node.text ? inner.span : undefined;
  }

  private describeIdentifier(id: Identifier, identifiers: Map<number, Identifier>): Datum {
    const { cx, numbers } = this;
    const numberOf = (key: unknown): bigint => memo(numbers, key, () => BigInt(numbers.size));
    const name = symbol(id.node.text);
    const meaning = cx.resolve(this.originals.get(id) ?? id);
    // A transformer is expanded before the definitions below it are known.
    const key = meaning === undefined ? !cx.inTransformer && name : numberOf(meaning);
    const number = this.described.length;
    const description = vector([name, numberOf(marksOf(id.scopes)), key, BigInt(number)]);
    identifiers.set(number, id);
    this.described.push({ description, span: id.span });
    return description;
  }

  /** For a program that can ask where an identifier was written. */
  addPlaces(): void {
    for (const { description, span } of this.described) description.items.push(list(describePlace(span)));
  }
}
