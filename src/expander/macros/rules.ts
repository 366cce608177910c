/** Checks and compiles a `syntax-rules` form. */
import type { Context } from "../context.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import { cdr, isIdentifier, isList, isPair, lengthOf, spine, type Syntax } from "../syntax/syntax.js";
import { Notation, PatternCompiler, type Pattern } from "./patterns.js";
import { TemplateCompiler, type Template } from "./templates.js";

export interface Rule {
  readonly source: Syntax;
  /** Matches what follows the keyword. */
  readonly pattern: Pattern;
  readonly template: Template;
}

export function compileRules(cx: Context, form: Syntax, standard: boolean): Rule[] {
  const parts = operands(cx, form, "syntax-rules", ["a list of literals"], Infinity);
  const custom = isIdentifier(parts[0]) && parts.length > 1 ? parts[0] : undefined;
  const [literalList, ...rules] = parts.slice(custom === undefined ? 0 : 1);
  const literals = properItems(cx, literalList, "the literals", "syntax-rules").map((literal) =>
    identifier(cx, literal, "a literal of `syntax-rules`"),
  );
  const notation = new Notation(cx, literals, custom);
  return rules.map((rule) => {
    if (!isList(rule) || lengthOf(rule) !== 2) {
      const message = `a rule has a pattern and one template, but this is ${quoted(rule)}`;
      malformed(cx, "syntax-rules", rule, message);
    }
    const [source, template] = spine(rule).items;
    if (!isPair(source)) {
      return malformed(
        cx,
        "syntax-rules",
        source,
        "a pattern must be a list that starts with the keyword or _",
      );
    }
    const patterns = new PatternCompiler(cx, notation, standard);
    const pattern = patterns.compile(cdr(source));
    const templates = new TemplateCompiler(cx, notation, patterns.variable);
    return { source, pattern, template: templates.compile(template, () => patterns.variables.length) };
  });
}
