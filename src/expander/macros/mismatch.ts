/** Explains a macro use that no rule matches, by the rule that it comes closest to. */
import type { Span } from "../../base/span.js";
import type { Context } from "../context.js";
import { circular } from "../syntax/operands.js";
import { quoted, show } from "../syntax/show.js";
import {
  cdr,
  isNull,
  isPair,
  spine,
  vectorItems,
  type MacroUse,
  type PairNode,
  type Syntax,
} from "../syntax/syntax.js";
import { match } from "./match.js";
import { IDENTIFIER_SUFFIX, type Pattern, type SequencePattern } from "./patterns.js";

const MAX_PATTERNS_SHOWN = 8;

interface Mismatch {
  /** How many pieces of the use matched before this. */
  readonly progress: number;
  readonly at: Syntax;
  readonly problem: string;
}

const shape = (source: Syntax): string => show(source).replaceAll(IDENTIFIER_SUFFIX, "");

/** A pattern for what follows the keyword, with the source of the whole. */
export interface Accepted {
  readonly source: Syntax;
  readonly pattern: Pattern;
}

/** `rules` is where the macro's patterns are written. */
export function reportMismatch(
  cx: Context,
  accepted: readonly Accepted[],
  rules: Span,
  form: Syntax<PairNode>,
  use: MacroUse,
): never {
  let closest: Mismatch | undefined;
  for (const { pattern } of accepted) {
    const mismatch = new Comparison(cx, form).compare(pattern, cdr(form), true);
    if (mismatch && mismatch.progress > (closest?.progress ?? -1)) closest = mismatch;
  }

  // A standard macro's helper goes by the name that the user wrote.
  let written = use;
  while (written.macro.standard && written.parent?.macro.standard) written = written.parent;
  const message = use.macro.standard
    ? `malformed \`${written.name}\``
    : `no rule of the macro \`${use.name}\` matches this use`;
  const patterns = accepted.map(({ source }) => shape(source).replace(/^\([^\s()]+/, () => `(${use.name}`));
  const shown = [...new Set(patterns)];
  const more = shown.splice(MAX_PATTERNS_SHOWN).length;
  const list = shown.join(" or ") + (more > 0 ? `, and ${more} more` : "");
  return cx.fail(
    "no-matching-rule",
    closest?.at ?? form,
    closest ? `${message}: ${closest.problem}` : message,
    {
      notes: use.macro.standard ? [] : [{ span: rules, message: "its rules are here" }],
      ...(written.name === use.name && shown.length > 0 && { hint: `\`${use.name}\` accepts ${list}` }),
    },
  );
}

class Comparison {
  private progress = 0;

  constructor(
    private readonly cx: Context,
    private readonly form: Syntax,
  ) {}

  private mismatch(at: Syntax, problem: string): Mismatch {
    return { progress: this.progress, at, problem };
  }

  /** `whole` says that the input is all that follows the keyword. */
  compare(pattern: Pattern, input: Syntax, whole = false): Mismatch | undefined {
    const expected = (what: string): Mismatch =>
      this.mismatch(input, `expected ${what}, but found ${quoted(input)}`);
    if (pattern.kind !== "list" && pattern.kind !== "vector") {
      if (!match(this.cx, pattern, input, [])) {
        if (pattern.kind === "variable") return expected(`an identifier as the ${shape(pattern.source)}`);
        const rebound = pattern.kind === "literal" && show(input) === show(pattern.source);
        return rebound
          ? this.mismatch(input, `${quoted(input)} has another binding here than where the macro is defined`)
          : expected(quoted(pattern.source));
      }
      this.progress++;
      return undefined;
    }
    const { items, tail } = spine(input);
    if (tail.node.kind === "cycle") circular(this.cx, tail);
    const elements = pattern.kind === "vector" ? vectorItems(input) : items;
    if (elements === undefined || (pattern.kind === "list" && !whole && !isPair(input) && !isNull(input))) {
      return expected(`a ${pattern.kind} of the form ${shape(pattern.source)}`);
    }
    this.progress++;
    const subject = whole ? "it" : quoted(input);
    const goal = whole ? "" : `; the form to follow is ${shape(pattern.source)}`;
    const parts = partsFor(pattern, elements.length);
    for (const [i, part] of parts.entries()) {
      if (i === elements.length) {
        return this.mismatch(
          whole ? this.form : input,
          `${subject} is missing \`${shape(part.source)}\`${goal}`,
        );
      }
      const mismatch = this.compare(part, elements[i]);
      if (mismatch) return mismatch;
    }
    if (pattern.tail !== undefined) return undefined;
    if (elements.length > parts.length) {
      const extra = elements[parts.length];
      return this.mismatch(extra, `${subject} should end before ${quoted(extra)}${goal}`);
    }
    if (pattern.kind === "vector" || isNull(tail)) return undefined;
    return this.mismatch(tail, `${subject} cannot have a dot before ${quoted(tail)}`);
  }
}

/** The pattern for each element of a sequence of this length. */
function partsFor({ before, repeated, after }: SequencePattern, length: number): Pattern[] {
  const spare = Math.max(0, length - before.length - after.length);
  return [...before, ...(repeated ? Array<Pattern>(spare).fill(repeated.pattern) : []), ...after];
}
