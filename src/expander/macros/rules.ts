/** Checks and compiles a `syntax-rules` form. */
import type { Context } from "../context.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import {
  cdr,
  isIdentifier,
  isList,
  isPair,
  lengthOf,
  spine,
  type Identifier,
  type PairNode,
  type Syntax,
} from "../syntax/syntax.js";
import { Notation, PatternCompiler, type Pattern } from "./patterns.js";
import { TemplateCompiler, type Template } from "./templates.js";

export interface Rule {
  /** The pattern and the template, as they are written. */
  readonly source: Syntax<PairNode>;
  readonly output: Syntax;
  /** Matches what follows the keyword. */
  readonly pattern: Pattern;
  readonly template: Template;
}

interface RulesForm {
  readonly literals: readonly Identifier[];
  readonly ellipsis: Identifier | undefined;
  readonly rules: readonly Syntax[];
}

export function partsOfRules(cx: Context, form: Syntax): RulesForm {
  const parts = operands(cx, form, "syntax-rules", ["a list of literals"], Infinity);
  const ellipsis = isIdentifier(parts[0]) && parts.length > 1 ? parts[0] : undefined;
  const [literalList, ...rules] = parts.slice(ellipsis === undefined ? 0 : 1);
  const literals = properItems(cx, literalList, "the literals", "syntax-rules").map((literal) =>
    identifier(cx, literal, "a literal of `syntax-rules`"),
  );
  return { literals, ellipsis, rules };
}

export function compileRules(cx: Context, form: Syntax, standard: boolean): Rule[] {
  const { literals, ellipsis, rules } = partsOfRules(cx, form);
  const notation = new Notation(cx, literals, ellipsis);
  return rules.map((rule) => {
    if (!isList(rule) || lengthOf(rule) !== 2) {
      const message = `a rule has a pattern and one template, but this is ${quoted(rule)}`;
      malformed(cx, "syntax-rules", rule, message);
    }
    const [source, output] = spine(rule).items;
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
    return { source, output, pattern, template: templates.compile(output, () => patterns.variables.length) };
  });
}
