/** `syntax-case`, as calls of the matcher in rts/internal/macros/patterns.sld, which describes the patterns. */
import { list, NULL, symbol, vector, type Datum } from "../../base/datum.js";
import { call, constant, procedure, reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { Context } from "../context.js";
import type { Accepted } from "../macros/mismatch.js";
import { Notation, PatternCompiler, type Pattern } from "../macros/patterns.js";
import { compileRules, partsOfRules } from "../macros/rules.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import type { ScopeSet } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import { addScopes, cdr, coreKeyword, listOf, type Identifier, type Syntax } from "../syntax/syntax.js";
import { fillTemplate } from "./syntax-templates.js";

const FORM = "syntax-case";

/** The name of the variable that holds a clause's pattern variables. */
export const SLOTS = "pattern variables";

/** For the call that reports a failure, the patterns that were tried, so that it can say what is wrong. */
export const patternsTried = new WeakMap<Core, readonly Accepted[]>();

const bindOne = (variable: Variable, value: Core, body: Core): Core => ({
  kind: "call",
  callee: procedure([variable], body, value.span),
  args: [value],
  span: value.span,
});

export function expandSyntaxCase(cx: Context, form: Syntax): Core {
  const [subject, literalList, ...clauses] = operands(
    cx,
    form,
    FORM,
    ["an expression", "a list of literals"],
    Infinity,
  );
  const literals = properItems(cx, literalList, "the literals", FORM).map((item) => {
    const literal = identifier(cx, item, "a literal of `syntax-case`");
    if (cx.isKeyword(literal, "...") || cx.isKeyword(literal, "_"))
      cx.fail("bad-pattern", literal, `${quoted(literal)} cannot be a literal of \`syntax-case\``);
    return literal;
  });
  const notation = new Notation(cx, literals);
  const value = cx.expand(subject);
  const input = { name: "input" };
  const compiled = clauses.flatMap(
    (clause) => cx.attempt(() => expandClause(cx, notation, clause, input)) ?? [],
  );
  return bindOne(input, value, firstMatch(cx, compiled, input, form));
}

/** As an expression, `syntax-rules` gives the procedure that is the same macro. */
export function expandRules(cx: Context, form: Syntax): Core {
  const { span } = form;
  const { literals, ellipsis } = partsOfRules(cx, form);
  const input = { name: "form" };
  const clauses = compileRules(cx, form, false).map(({ source, output }) => {
    const pattern = listOf([coreKeyword("_", span)], cdr(source), source.span);
    return matching(cx, new Notation(cx, literals, ellipsis), pattern, input, (scope) => {
      const inside = (id: Identifier): Identifier => addScopes(id, scope);
      const notation = new Notation(cx, literals.map(inside), ellipsis && inside(ellipsis));
      return [fillTemplate(cx, addScopes(output, scope), notation)];
    });
  });
  return procedure([input], firstMatch(cx, clauses, input, form), span);
}

interface Clause {
  readonly pattern: Pattern;
  readonly code: (otherwise: Core) => Core;
}

function firstMatch(cx: Context, clauses: readonly Clause[], input: Variable, form: Syntax): Core {
  const { span } = form;
  const failure = call(cx.surroundings.known("no-clause-matches", form), [reference(input, span)], span);
  patternsTried.set(
    failure,
    clauses.flatMap(({ pattern }) => afterKeyword(pattern) ?? []),
  );
  return clauses.reduceRight((otherwise, { code }) => code(otherwise), failure);
}

function expandClause(cx: Context, notation: Notation, clause: Syntax, input: Variable): Clause {
  const [source, ...expressions] = properItems(cx, clause, "a clause of `syntax-case`", FORM);
  if (expressions.length !== 1 && expressions.length !== 2)
    malformed(
      cx,
      FORM,
      clause,
      `a clause has a pattern, perhaps a fender, and one expression, but this is ${quoted(clause)}`,
    );
  return matching(cx, notation, source, input, (scope) =>
    expressions.map((expression) => cx.expand(addScopes(expression, scope))),
  );
}

/** `expand` gives any fender and then the output, and is given the scope of the pattern variables. */
function matching(
  cx: Context,
  notation: Notation,
  source: Syntax,
  input: Variable,
  expand: (scope: ScopeSet) => Core[],
): Clause {
  const { span } = source;
  const compiler = new PatternCompiler(cx, notation, false);
  const pattern = compiler.compile(source);
  const args = [describe(cx, pattern), BigInt(compiler.variables.length)].map((datum) =>
    constant(datum, span),
  );
  const match = call(cx.surroundings.known("match-syntax", source), [reference(input, span), ...args], span);
  const slots = { name: SLOTS };
  const codes = cx.inRegion((scope) => {
    for (const variable of compiler.variables)
      cx.bind(addScopes(variable.id, scope), { kind: "pattern", slots, ...variable });
    return expand(scope);
  });
  const matched = reference(slots, span);
  const test: Core =
    codes.length === 1
      ? matched
      : { kind: "if", test: matched, ifTrue: codes[0], ifFalse: constant(false, span), span };
  const ifTrue = codes[codes.length - 1];
  return { pattern, code: (ifFalse) => bindOne(slots, match, { kind: "if", test, ifTrue, ifFalse, span }) };
}

function describe(cx: Context, pattern: Pattern): Datum {
  const all = (patterns: readonly Pattern[], tail: Datum): Datum =>
    list(
      patterns.map((each) => describe(cx, each)),
      tail,
    );
  switch (pattern.kind) {
    case "any":
      return true;
    case "variable":
      return BigInt(pattern.slot);
    case "literal":
      return cx.constants.leaf(cx.constants.pruned(pattern.id));
    case "datum":
      return vector([symbol("datum"), cx.datum(pattern.source)]);
    default: {
      const { before, repeated, after, tail } = pattern;
      let rest = all(after, tail ? describe(cx, tail) : NULL);
      if (repeated !== undefined) {
        const numbers = [repeated.from, repeated.to, after.length].map(BigInt);
        rest = vector([symbol("repeat"), describe(cx, repeated.pattern), ...numbers, rest]);
      }
      return pattern.kind === "vector" ? vector([symbol("vector"), all(before, rest)]) : all(before, rest);
    }
  }
}

function afterKeyword(pattern: Pattern): Accepted | undefined {
  if (pattern.kind !== "list" || pattern.before.length === 0) return undefined;
  return { source: pattern.source, pattern: { ...pattern, before: pattern.before.slice(1) } };
}
