/** Makes macros from what `define-syntax` is given, and fills in the templates of `syntax-rules`. */
import { MAX_MACRO_OUTPUT } from "../../base/limits.js";
import type { Core, Variable } from "../../ir/core.js";
import { BadForm, Undecided, type Context } from "../context.js";
import { bindingsOf, identifier, operands } from "../syntax/operands.js";
import { union, type ScopeSet } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import {
  addScopes,
  cdr,
  headText,
  isIdentifier,
  isPair,
  itemsOf,
  listOf,
  syntaxOf,
  type Identifier,
  type Macro,
  type MacroUse,
  type Meaning,
  type Region,
  type Syntax,
} from "../syntax/syntax.js";
import { match, type Match } from "./match.js";
import { reportMismatch } from "./mismatch.js";
import { compileRules, type Rule } from "./rules.js";
import type { Repeat, Template } from "./templates.js";

/** The meaning that `define-syntax` or `let-syntax` gives to a keyword. */
export function transformerOf(cx: Context, keyword: Identifier, spec: Syntax): Meaning {
  const transformer = cx.attempt((): Meaning => {
    let form = spec;
    let head = cx.headMeaning(form);
    for (; head?.kind === "macro"; head = cx.headMeaning(form)) form = cx.applyMacro(head, form);
    cx.observer?.entered?.(form, isIdentifier(form) ? cx.resolve(form) : head);
    if (head?.kind === "form" && head.name === "syntax-rules") {
      const rules = compileRules(cx, form, cx.standard);
      return macroOf(cx, cx.standard, cx.region, () => form, rules);
    }
    const alias = isIdentifier(form) ? cx.resolve(form) : head?.kind === "broken" ? head : undefined;
    if (alias !== undefined && alias.kind !== "variable" && alias.kind !== "pattern") return alias;
    return proceduralMacro(cx, keyword, form);
  });
  return transformer ?? { kind: "broken" };
}

export function notATransformer(cx: Context, spec: Syntax, value: string): never {
  return cx.fail(
    "bad-transformer",
    spec,
    `a macro must be a \`syntax-rules\` form or a procedure, but this is ${value}`,
    {
      hint: "write (syntax-rules () (pattern template) ...), or (lambda (form) ...)",
    },
  );
}

/** Expands an expression, and runs it while compiling. */
function evaluate(cx: Context, keyword: Identifier, source: Syntax): { code: Core; variable: Variable } {
  if (cx.isTrial) throw new Undecided();
  const { errorCount } = cx;
  const code = cx.apart(true, () => cx.expand(source));
  if (cx.errorCount > errorCount) throw new BadForm();
  const variable = { name: keyword.node.text };
  cx.surroundings.evaluator(source).define(variable, code, keyword, source);
  return { code, variable };
}

/** `scopesFor` gives the scopes of the code that is to see the property. */
export function defineProperty(cx: Context, form: Syntax, scopesFor: (id: Identifier) => ScopeSet): void {
  const [name, keyName, source] = operands(cx, form, "define-property", ["a name", "a key", "an expression"]);
  const [id, keyId] = [name, keyName].map((each) => identifier(cx, each, "a name in `define-property`"));
  const [meaning, key] = [id, keyId].map(
    (each) =>
      cx.resolve(each) ??
      cx.fail(
        "unbound-name",
        each,
        `${quoted(each)} is not defined, so it can neither have a property nor be a key`,
      ),
  );
  cx.properties.add(meaning, { key, scopes: scopesFor(id), ...evaluate(cx, id, source) });
}

function proceduralMacro(cx: Context, keyword: Identifier, spec: Syntax): Macro {
  if (!isPair(spec) && !isIdentifier(spec)) notATransformer(cx, spec, quoted(spec));
  const { code, variable } = evaluate(cx, keyword, spec);
  const { kind, transform } = cx.surroundings.evaluator(spec).transformerIn(variable, keyword, spec);
  return {
    kind: "macro",
    standard: false,
    region: cx.region,
    source: { code, keyword, variable, kind },
    transform(form, use, introduced) {
      if (cx.isTrial) throw new Undecided();
      return transform(form, use, introduced);
    },
  };
}

/** Runs `body` on the forms of a `let-syntax` or `letrec-syntax`, in a region that binds its keywords. */
export function inMacroBlock<T>(
  cx: Context,
  name: "let-syntax" | "letrec-syntax",
  form: Syntax,
  body: (forms: readonly Syntax[], scope: ScopeSet) => T,
): T {
  const [list, ...forms] = operands(cx, form, name, ["its bindings", "a body"], Infinity);
  const pairs = bindingsOf(cx, name, list);
  return cx.inRegion((scope) => {
    for (const [id, spec] of pairs) {
      cx.bind(
        addScopes(id, scope),
        transformerOf(cx, id, name === "let-syntax" ? spec : addScopes(spec, scope)),
      );
    }
    return body(forms, scope);
  });
}

/** Makes a macro from a `syntax-rules` form. Unless its rules are given, they are compiled at the first use. */
export function macroOf(
  cx: Context,
  standard: boolean,
  region: Region | undefined,
  source: () => Syntax,
  compiled?: readonly Rule[],
): Macro {
  let rules = compiled;
  const transform = (form: Syntax, use: MacroUse, introduced: ScopeSet): Syntax => {
    if (!isPair(form)) {
      return cx.fail("keyword-as-variable", form, `${quoted(form)} is a macro, so it has no value`, {
        hint: `use it at the start of a form, or wrap it in a procedure: (lambda (x) (${use.name} x))`,
      });
    }
    rules ??= compileRules(cx, source(), standard);
    const input = cdr(form);
    for (const { pattern, template } of rules) {
      const slots: Match[] = [];
      if (match(cx, pattern, input, slots))
        return new Output(cx, form, use, introduced, slots).fill(template);
    }
    const accepted = rules.filter((rule) => headText(rule.template.source) !== "syntax-error");
    return reportMismatch(cx, accepted, source().span, form, use);
  };
  return { kind: "macro", standard, region, source, transform };
}

class Output {
  private size = 0;

  constructor(
    private readonly cx: Context,
    private readonly form: Syntax,
    private readonly use: MacroUse,
    private readonly introduced: ScopeSet,
    private readonly slots: Match[],
  ) {}

  fill(template: Template): Syntax {
    const { use } = this;
    this.cx.charge(1, this.form);
    if (++this.size > MAX_MACRO_OUTPUT) this.cx.exceeded(this.form, "made too much code");
    if (template.kind === "variable") return this.slots[template.slot] as Syntax;
    const { source } = template;
    const span = use.macro.standard ? use.span : source.span;
    if (template.kind === "verbatim") {
      return { node: source.node, scopes: union(source.scopes, this.introduced), span, use };
    }
    const items: Syntax[] = [];
    let tail = template.tail && this.fill(template.tail);
    const last = template.kind === "list" && tail === undefined ? template.items.at(-1) : undefined;
    for (const item of template.items) {
      if (item === last) tail = this.unchangedRest(item);
      if (item !== last || tail === undefined) this.append(item, items);
    }
    if (template.kind === "vector") return syntaxOf({ kind: "vector", items }, span, use);
    if (items.length === 0 && tail !== undefined && last !== undefined) return { ...tail, span, use };
    return listOf(items, tail, span, use);
  }

  /** The list that `x ...` stands for, if the match kept it whole. */
  private unchangedRest(item: Template | Repeat): Syntax | undefined {
    if (item.kind !== "repeat" || item.body.kind !== "variable") return undefined;
    const rest = this.slots[item.drivers[0].from];
    return Array.isArray(rest) ? undefined : rest;
  }

  private append(item: Template | Repeat, items: Syntax[]): void {
    if (item.kind !== "repeat") {
      items.push(this.fill(item));
      return;
    }
    const { drivers } = item;
    const columns = drivers.map(({ from }) => {
      const matched = this.slots[from];
      return Array.isArray(matched) ? matched : itemsOf(matched);
    });
    const { length } = columns[0];
    const odd = columns.findIndex((column) => column.length !== length);
    if (odd >= 0) {
      const counts = [0, odd].map((k) => `${drivers[k].name} matched ${columns[k].length}`).join(" and ");
      this.cx.fail(
        "ellipsis-mismatch",
        this.form,
        `\`${this.use.name}\` needs sequences of one length: ${counts}`,
        {
          notes: this.use.macro.standard
            ? []
            : [{ span: item.source.span, message: "they are repeated together here" }],
        },
      );
    }
    for (let i = 0; i < length; i++) {
      for (let k = 0; k < drivers.length; k++) this.slots[drivers[k].to] = columns[k][i];
      this.append(item.body, items);
    }
  }
}
