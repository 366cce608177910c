/** Takes a piece of syntax, such as a macro's rules, out of its surroundings, for another compilation or for `eval`. */
import { list, symbol, vector, type Datum } from "../../base/datum.js";
import { memo } from "../../base/maps.js";
import type { Context } from "../context.js";
import {
  isIdentifier,
  isPair,
  sameIdentifier,
  spine,
  vectorItems,
  type Identifier,
  type Meaning,
  type Node,
  type Syntax,
} from "../syntax/syntax.js";

export interface Frozen {
  /** The syntax, in which each identifier is the symbol that its `key` spells, except inside a cycle. */
  readonly form: Datum;
  readonly identifiers: readonly { key: string; id: Identifier; meaning: Meaning | undefined }[];
}

export function freeze(cx: Context, source: Syntax): Frozen {
  const identifiers: Frozen["identifiers"][number][] = [];
  const spelled = new Map<string, typeof identifiers>();
  const keyOf = (id: Identifier): string => {
    const { text } = id.node;
    const alike = memo(spelled, text, () => []);
    const known = alike.find((other) => sameIdentifier(other.id, id));
    if (known !== undefined) return known.key;
    // Two identifiers may be spelled alike, and then the later one's number tells them apart.
    const key = alike.length === 0 ? text : `${text} ${identifiers.length}`;
    const entry = { key, id, meaning: cx.resolveAt(id, cx.formCount) };
    alike.push(entry);
    identifiers.push(entry);
    return key;
  };
  const cyclic = new Set<Node>();
  const convert = (syntax: Syntax): Datum => {
    if (isIdentifier(syntax)) return symbol(keyOf(syntax));
    if (syntax.node.kind === "cycle") cyclic.add(syntax.node.target());
    const { items, tail } = spine(syntax);
    const elements = vectorItems(syntax)?.map(convert);
    const copy = isPair(syntax) ? list(items.map(convert), convert(tail)) : elements && vector(elements);
    return copy === undefined || cyclic.has(syntax.node) ? cx.datum(syntax) : copy;
  };
  return { form: convert(source), identifiers };
}
