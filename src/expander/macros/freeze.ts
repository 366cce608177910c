/** Takes a macro out of its surroundings, for another compilation or for `eval`. */
import { list, symbol, vector, type Datum } from "../../base/datum.js";
import type { Context } from "../context.js";
import {
  isIdentifier,
  isPair,
  sameIdentifier,
  spine,
  vectorItems,
  type Identifier,
  type Macro,
  type Meaning,
  type Syntax,
} from "../syntax/syntax.js";

export interface FrozenMacro {
  /** The `syntax-rules` form, in which each identifier is the symbol that its `key` spells. */
  readonly form: Datum;
  readonly identifiers: readonly { key: string; text: string; meaning: Meaning | undefined }[];
}

export function freeze(cx: Context, macro: Macro): FrozenMacro {
  const ids: Identifier[] = [];
  // Two identifiers may be spelled alike, and then the later one's number tells them apart.
  const keyOf = (i: number): string => {
    const { text } = ids[i].node;
    return ids.findIndex(({ node }) => node.text === text) === i ? text : `${text} ${i}`;
  };
  const convert = (syntax: Syntax): Datum => {
    if (isIdentifier(syntax)) {
      const known = ids.findIndex((id) => sameIdentifier(id, syntax));
      return symbol(keyOf(known >= 0 ? known : ids.push(syntax) - 1));
    }
    if (isPair(syntax)) {
      const { items, tail } = spine(syntax);
      return list(items.map(convert), convert(tail));
    }
    const items = vectorItems(syntax);
    // A cycle has no place in the result, whose readers walk it as a tree.
    return items ? vector(items.map(convert)) : syntax.node.kind === "cycle" ? false : cx.datum(syntax);
  };
  const form = convert(macro.source());
  const { time } = cx;
  cx.time = cx.formCount;
  const identifiers = ids.map((id, i) => ({ key: keyOf(i), text: id.node.text, meaning: cx.resolve(id) }));
  cx.time = time;
  return { form, identifiers };
}
