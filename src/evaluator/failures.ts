/** What to say when a transformer fails. */
import { MAX_TRANSFORMER_CALLS, MAX_TRANSFORMER_SECONDS, TRANSFORMER_HEAP_BYTES } from "../base/limits.js";
import { Abandoned, type Context, type Place } from "../expander/context.js";
import { patternsTried } from "../expander/forms/syntax-case.js";
import { match } from "../expander/macros/match.js";
import { reportMismatch } from "../expander/macros/mismatch.js";
import { quoted } from "../expander/syntax/show.js";
import { cdr, isPair, type Identifier, type MacroUse, type Syntax } from "../expander/syntax/syntax.js";
import type { Core } from "../ir/core.js";
import type { Value } from "./wire.js";

/** What the evaluator was running code for. */
export interface Occasion {
  /** As the macro's definition has it. */
  readonly keyword: Identifier;
  /** A use of the macro, or the transformer in its definition. */
  readonly at: Syntax;
  readonly use?: MacroUse;
  /** If the code is the program's own, why it runs. */
  readonly why?: string | undefined;
  /** Whether it runs only because it may change what a transformer uses. */
  readonly isGuess?: boolean | undefined;
}

export interface Failure {
  readonly kind: string | undefined;
  /** The latest call or reference. */
  readonly site: Core | undefined;
  readonly text: string;
  /** What a `syntax-violation` points at. */
  readonly subject: Syntax | undefined;
}

const HINTS: Record<string, string | undefined> = {
  write: "a transformer may read files, but it may not write or delete them",
  input: "a transformer has no standard input",
  unbound: "a transformer can use only what is defined above the use of its macro",
  "unbound in eval": "inside a transformer, `eval` has only the standard libraries",
};

export const textOf = (value: Value): string =>
  typeof value === "object" &&
  "datum" in value &&
  typeof value.datum === "object" &&
  value.datum.kind === "string"
    ? value.datum.text
    : "";

const nameOf = ({ keyword, use }: Occasion): string => `the macro \`${use?.name ?? keyword.node.text}\``;

export function reportFailure(
  cx: Context,
  occasion: Occasion,
  { kind, site, text, subject }: Failure,
): never {
  const { at, use, why } = occasion;
  const siteNote = (message: string): { span: Core["span"]; message: string }[] =>
    site?.span ? [{ span: site.span, message }] : [];
  if (kind === "endless") {
    const limit = `${MAX_TRANSFORMER_CALLS.toLocaleString("en-US")} calls or ${MAX_TRANSFORMER_SECONDS} seconds`;
    cx.error(
      "endless-transformer",
      at,
      `${nameOf(occasion)} does not seem to end: its transformer took more than ${limit}`,
      {
        notes: siteNote("it was stopped here"),
      },
    );
    throw new Abandoned();
  }
  if (kind === "output") {
    const hint = "make an identifier with #'name, or with (datum->syntax context symbol)";
    return cx.fail(
      "bad-macro-output",
      at,
      `the output of ${nameOf(occasion)} ${text}`,
      text.includes("identifier") ? { hint } : {},
    );
  }
  if (subject !== undefined) {
    if (kind === "mismatch" && site?.span && use && isPair(at) && subject.node === at.node) {
      const tried = patternsTried.get(site) ?? [];
      // A pattern that matches was turned down by its fender, of which there is nothing more to say.
      if (!tried.some(({ pattern }) => match(cx, pattern, cdr(at), [])))
        reportMismatch(cx, tried, site.span, at, use);
    }
    const notes = kind === "mismatch" ? siteNote("no clause of this `syntax-case` takes it") : [];
    const message = kind === "mismatch" ? `${text} ${quoted(subject)}` : text;
    return cx.fail("syntax-violation", { span: subject.span, use: subject.use ?? at.use }, message, {
      notes,
    });
  }
  const place: Place = site?.span ? { span: site.span, use } : at;
  const notes = why === undefined ? [] : [{ message: why }];
  const hint = HINTS[kind === "unbound" && site?.kind === "call" ? "unbound in eval" : (kind ?? "")];
  const message = `the transformer of ${nameOf(occasion)} failed: ${text}`;
  return cx.fail("transformer-failed", place, message, { notes, ...(hint && { hint }) });
}

export function warnOfFailure(cx: Context, { at, why }: Occasion, { site, text }: Failure): void {
  cx.record("warning", {
    code: "transformer-failed",
    span: site?.span ?? at.span,
    message: `this failed while compiling, so transformers do not see what it changes: ${text}`,
    notes: why === undefined ? [] : [{ message: why }],
  });
}

export function reportEnd(cx: Context, occasion: Occasion, isOutOfMemory: boolean): never {
  const what = isOutOfMemory
    ? `ran out of memory: it may have ${TRANSFORMER_HEAP_BYTES / 2 ** 30} GiB`
    : "called `exit`";
  const notes = occasion.why === undefined ? [] : [{ message: occasion.why }];
  cx.error("transformer-failed", occasion.at, `the transformer of ${nameOf(occasion)} ${what}`, { notes });
  throw new Abandoned();
}
