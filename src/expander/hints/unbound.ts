/** What to say about a name that nothing binds. */
import type { Span } from "../../base/span.js";
import { SICP_LIBRARY } from "../../ir/known.js";
import type { Context, Details } from "../context.js";
import { marksOf } from "../syntax/scopes.js";
import type { Identifier } from "../syntax/syntax.js";
import { hintFromOtherLanguage } from "./other-languages.js";
import { didYouMean } from "./spelling.js";

/** Past this many problems, nobody reads the hints, and finding them would take quadratic time. */
const MAX_HINTS = 100;

const innerBindingNotes = (span: Span, text: string): Details => ({
  notes: [{ span, message: "it is bound here, while the program is compiled" }],
  hint: `to put its value in the output, write #,${text} inside #\`, or bind it by \`with-syntax\``,
});

/** A template that names a variable of its transformer gets another of that name, unless the output binds it. */
export function warnOfTransformersVariable(cx: Context, id: Identifier): void {
  const inner = cx.constants.innerBindingOf(id);
  if (inner === undefined || marksOf(cx.entryOf(id)?.scopes) === marksOf(id.scopes)) return;
  const { text } = id.node;
  const message = `in the macro's output, \`${text}\` is not the transformer's variable, but an outer one`;
  if (!cx.problems.some(({ report }) => report.span === id.span))
    cx.record("warning", { code: "wrong-phase", span: id.span, message, ...innerBindingNotes(inner, text) });
}

export function reportUnbound(cx: Context, id: Identifier, isAssigned: boolean): void {
  const inner = cx.constants.innerBindingOf(id);
  if (inner !== undefined) {
    const { text } = id.node;
    cx.error(
      "wrong-phase",
      id,
      `\`${text}\` is a variable of the transformer, so it does not exist in the macro's output`,
      innerBindingNotes(inner, text),
    );
    return;
  }
  const severity = id.node.namespace.kind === "script" ? "warning" : "error";
  const details = cx.problems.length < MAX_HINTS ? detailsFor(cx, id, isAssigned) : {};
  cx.report(severity, "unbound-name", id, `\`${id.node.text}\` is not defined`, details);
}

function detailsFor(cx: Context, id: Identifier, isAssigned: boolean): Details {
  const local = cx.latestLocals.get(id.node);
  if (local?.time === cx.time && id.node.locals.length === 0 && local.span !== id.span) {
    return {
      notes: [{ span: local.span, message: "it is bound here, but only for the body of this form" }],
      hint: "check where that form's parenthesis closes; for one binding of a `let` to use another, write `let*`",
    };
  }
  // An import cannot be assigned, so only the program's own names could be meant.
  const hint = isAssigned
    ? (didYouMean(id.node.text, ownNames(cx, id)) ??
      "`set!` changes a variable that exists: `define` it first")
    : hintFor(cx, id);
  return hint ? { hint } : {};
}

const isBoundAt = (cx: Context, id: Identifier, name: string): boolean =>
  cx.resolve({ ...id, node: id.node.namespace.name(name) }) !== undefined;

const ownNames = (cx: Context, id: Identifier): string[] =>
  [...id.node.namespace.names.values()]
    .filter((name) => name.locals.length + name.definitions.all.length > 0 && isBoundAt(cx, id, name.text))
    .map((name) => name.text);

function hintFor(cx: Context, id: Identifier): string | undefined {
  const { text, namespace } = id.node;
  const isBound = (name: string): boolean => isBoundAt(cx, id, name);
  const exporters = cx.surroundings.exporters(text);
  const foreign = hintFromOtherLanguage(text, isBound);
  const isScript = namespace.kind === "script";
  // A program that imports its libraries is more likely to mean a SRFI that has the name too.
  if (exporters.some(({ library }) => library === SICP_LIBRARY) && (isScript || exporters.length === 1)) {
    const remedy = `${isScript ? "start the file with #lang sicp or" : "add"} (import ${SICP_LIBRARY})`;
    return `for the names of SICP, ${remedy}${foreign === undefined ? "" : `; otherwise ${foreign}`}`;
  }
  const exporter = exporters.at(0);
  if (exporter !== undefined) {
    const rest = isScript ? ", and import the other libraries that the program uses" : "";
    return `it is exported by ${exporter.library}: add (import ${exporter.library})${rest}`;
  }
  const lower = text.toLowerCase();
  if (lower !== text && isBound(lower)) {
    return `case matters: write \`${lower}\`, or start the file with #!fold-case, or pass --standard r5rs`;
  }
  if (id.node.definitions.all.length > 0 || id.node.locals.length > 0) {
    return "a macro binds a name spelled like this, but only for itself: pass the name to the macro instead";
  }
  if (foreign !== undefined) return foreign;
  return didYouMean(text, [...ownNames(cx, id), ...namespace.imports.keys()]);
}
