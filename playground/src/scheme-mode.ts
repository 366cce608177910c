/** Highlighting and indentation: CodeMirror's Scheme mode, taught the tokens and keywords of R7RS. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { CORE_FORMS } from "../../src/expander/syntax/core-forms.js";

const DERIVED_FORMS = `and or when unless cond case do let let* let-values let*-values parameterize guard
  delay delay-force define-library import export`;
const KEYWORDS = new Set([...Object.keys(CORE_FORMS), ...DERIVED_FORMS.split(/\s+/)]);

/** The mode takes `#\(` for a bracket, `#\;` for a comment, `#true` for two tokens and `-1` for a name. */
const CONSTANT = /^#(?:\\(?:[a-z0-9]+|.)|true\b|false\b)|^[+-]\.?\d[^\s()]*/iu;

function token(stream: StringStream, state: unknown): string | null {
  const isInsideToken = Boolean((state as { mode: string | false }).mode);
  if (!isInsideToken && stream.match(CONSTANT)) return "atom";
  const startsList = stream.string[stream.pos - 1] === "(";
  const style = scheme.token(stream, state);
  if (style !== "builtin" && style !== "variable") return style;
  if (KEYWORDS.has(stream.current())) return "keyword";
  return startsList ? "variableName.function" : "variableName";
}

export const schemeMode = StreamLanguage.define({ ...scheme, token });
