/** Matches a macro use against a pattern. */
import { writeDatum } from "../../base/write.js";
import type { Context } from "../context.js";
import {
  car,
  cdr,
  isIdentifier,
  isList,
  isNull,
  isPair,
  lengthOf,
  listOf,
  vectorItems,
  type Syntax,
} from "../syntax/syntax.js";
import type { Pattern, SequencePattern } from "./patterns.js";

/**
 * What a pattern variable matched. Under an ellipsis that is an array, except that the `x ...` at the end
 * of a list keeps the rest of the list as it is. A macro that recurs on that rest then takes linear time.
 */
export type Match = Syntax | Match[];

export function match(cx: Context, pattern: Pattern, input: Syntax, slots: Match[]): boolean {
  switch (pattern.kind) {
    case "any":
      return true;
    case "variable":
      slots[pattern.slot] = input;
      return !pattern.identifierOnly || isIdentifier(input);
    case "literal":
      return isIdentifier(input) && cx.sameMeaning(input, pattern.id);
    case "datum": {
      const [a, b] = [pattern.source.node, input.node];
      if (a.kind !== "atom" || b.kind !== "atom" || typeof a.value !== typeof b.value) return false;
      return typeof a.value === "object"
        ? writeDatum(a.value) === writeDatum(b.value)
        : Object.is(a.value, b.value);
    }
    case "vector": {
      const items = vectorItems(input);
      return items !== undefined && matchList(cx, pattern, listOf(items, undefined, input.span), slots);
    }
    case "list":
      return matchList(cx, pattern, input, slots);
  }
}

function matchList(cx: Context, pattern: SequencePattern, input: Syntax, slots: Match[]): boolean {
  const { before, repeated, after, tail } = pattern;
  const spare = lengthOf(input) - before.length - after.length;
  if (spare < 0 || (tail === undefined && (!isList(input) || (spare > 0 && !repeated)))) return false;
  let rest = input;
  for (const item of before) {
    if (!isPair(rest) || !match(cx, item, car(rest), slots)) return false;
    rest = cdr(rest);
  }
  if (repeated !== undefined) {
    const { pattern: item, from, to } = repeated;
    if (item.kind === "variable" && !item.identifierOnly && after.length === 0 && tail === undefined) {
      slots[item.slot] = rest;
      return true;
    }
    cx.charge(spare, input);
    const columns: Match[][] = [];
    for (let slot = from; slot < to; slot++) columns.push([]);
    for (let i = 0; i < spare; i++) {
      if (!isPair(rest) || !match(cx, item, car(rest), slots)) return false;
      for (let slot = from; slot < to; slot++) columns[slot - from].push(slots[slot]);
      rest = cdr(rest);
    }
    for (let slot = from; slot < to; slot++) slots[slot] = columns[slot - from];
  }
  for (const item of after) {
    if (!isPair(rest) || !match(cx, item, car(rest), slots)) return false;
    rest = cdr(rest);
  }
  return tail === undefined ? isNull(rest) : match(cx, tail, rest, slots);
}
