/**
 * Explains parentheses that do not balance. Where the reader notices is seldom where the mistake is,
 * but the indentation shows what the author meant.
 */
import type { Report } from "../base/diagnostics.js";
import { positionOf, type Span } from "../base/span.js";
import type { Form } from "./form.js";

/** A list or vector, closed or not, by its first character and what has been read inside it. */
export interface Opening {
  readonly span: Span;
  readonly items: readonly Form[];
}

const TAB_WIDTH = 8;

const firstCharacter = (span: Span): Span => ({ ...span, end: span.start + 1 });
const isLineEnding = (character: string): boolean => character === "\n" || character === "\r";

/** The text before a span on its line. */
function lead({ source: { text }, start }: Span): string {
  let lineStart = start;
  while (lineStart > 0 && !isLineEnding(text[lineStart - 1])) lineStart--;
  return text.slice(lineStart, start);
}

function startsLine({ source: { text }, start }: Span): boolean {
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start === 0 || isLineEnding(text[start - 1]);
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === "\t" ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

/** The first of a list's parts that is indented as if it were outside the list. */
function firstOutdented(opener: Span, parts: readonly Span[]): Span | undefined {
  const lineStarters = parts.filter(startsLine);
  if (lineStarters.length === 0) return undefined;
  // A list whose parenthesis ends its line is indented from that line's margin.
  const before = lead(opener);
  const margin = widthOf(lineStarters[0] === parts[0] ? before.replace(/\S.*/s, "") : before);
  return lineStarters.find((part) => widthOf(lead(part)) <= margin);
}

/** Whether what comes next in an open list starts a line, and is indented as if it were outside the list. */
export const isOutdented = ({ span, items }: Opening, next: Span): boolean =>
  startsLine(next) && firstOutdented(span, items.length === 0 ? [next] : [items[0].span, next]) !== undefined;

/** `open` holds the lists that the end of the file left open, outermost first. */
export function explainUnclosed(open: readonly Opening[]): Report {
  let best: { opener: Span; outdented: Span } | undefined;
  const pending = open.map((list, depth) => ({ ...list, next: open.at(depth + 1)?.span }));
  for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
    const parts = list.items.map(({ span }) => span);
    const outdented = firstOutdented(list.span, list.next === undefined ? parts : [...parts, list.next]);
    if (outdented !== undefined && (best === undefined || outdented.start < best.outdented.start)) {
      best = { opener: list.span, outdented };
    }
    for (const item of list.items) {
      if (item.kind !== "list" || !"([".includes(item.span.source.text[item.span.start])) continue;
      pending.push({ span: firstCharacter(item.span), items: item.items, next: undefined });
    }
  }

  if (best !== undefined) return explainOutdented(best.opener, best.outdented);
  const { span } = open[0];
  const missing = open.length === 1 ? `a '${closerOf(span)}' is` : `${open.length} closing parentheses are`;
  return { ...neverClosed(span), hint: `${missing} missing at the end of the file` };
}

const closerOf = ({ source, start }: Span): string => (source.text[start] === "[" ? "]" : ")");

function neverClosed(span: Span): Report {
  const message = `this '${span.source.text.slice(span.start, span.end)}' is never closed`;
  return { code: "unclosed-parenthesis", span, message };
}

export function explainOutdented(opener: Span, outdented: Span): Report {
  return {
    ...neverClosed(opener),
    notes: [{ span: firstCharacter(outdented), message: "this is indented as if it had been closed" }],
    hint: `add a '${closerOf(opener)}' before line ${positionOf(opener.source, outdented.start).line}`,
  };
}

/** `forms` holds the top-level forms before the parenthesis that closes nothing. */
export function explainUnopened(span: Span, forms: readonly Form[]): Report {
  const message = `this '${span.source.text[span.start]}' closes nothing`;
  const report = { code: "unopened-parenthesis", span, message };
  // Forms that are indented under an earlier one were meant to be inside it.
  const index = forms.findLastIndex((form) => form.span.start === 0 || isLineEnding(textBefore(form.span)));
  if (index < 0 || index === forms.length - 1 || forms[index].kind !== "list") {
    return { ...report, hint: "delete it, or add the opening parenthesis that it belongs to" };
  }
  const early = forms[index].span;
  const { line } = positionOf(early.source, early.start);
  return {
    ...report,
    notes: [
      { span: { ...early, start: early.end - 1 }, message: `the form on line ${line} already ends here` },
    ],
    hint: "there may be one closing parenthesis too many at or before that place",
  };
}

const textBefore = ({ source, start }: Span): string => source.text[start - 1];
