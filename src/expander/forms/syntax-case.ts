/** `syntax-case`, as calls of the matcher in rts/internal/macros/patterns.sld, which describes the patterns. */
import { list, NULL, symbol, vector, type Datum } from "../../base/datum.js";
import { call, constant, procedure, reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { Context } from "../context.js";
import type { Accepted } from "../macros/mismatch.js";
import { Notation, PatternCompiler, type Pattern } from "../macros/patterns.js";
import { compileRules } from "../macros/rules.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import {
  addScopes,
  cdr,
  coreKeyword,
  isPair,
  itemsOf,
  listOf,
  privateIdentifier,
  type Syntax,
} from "../syntax/syntax.js";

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
  const { span } = form;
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

  const failure = call(cx.surroundings.known("no-clause-matches", form), [reference(input, span)], span);
  patternsTried.set(
    failure,
    compiled.flatMap(({ pattern }) => afterKeyword(pattern) ?? []),
  );
  return bindOne(
    input,
    value,
    compiled.reduceRight((otherwise, { code }) => code(otherwise), failure),
  );
}

function expandClause(
  cx: Context,
  notation: Notation,
  clause: Syntax,
  input: Variable,
): { pattern: Pattern; code: (otherwise: Core) => Core } {
  const { span } = clause;
  const [source, ...expressions] = properItems(cx, clause, "a clause of `syntax-case`", FORM);
  if (expressions.length !== 1 && expressions.length !== 2)
    malformed(
      cx,
      FORM,
      clause,
      `a clause has a pattern, perhaps a fender, and one expression, but this is ${quoted(clause)}`,
    );
  const compiler = new PatternCompiler(cx, notation, false);
  const pattern = compiler.compile(source);
  const args = [describe(cx, pattern), BigInt(compiler.variables.length)].map((datum) =>
    constant(datum, span),
  );
  const match = call(cx.surroundings.known("match-syntax", clause), [reference(input, span), ...args], span);
  const slots = { name: SLOTS };
  const codes = cx.inRegion((scope) => {
    for (const variable of compiler.variables)
      cx.bind(addScopes(variable.id, scope), { kind: "pattern", slots, ...variable });
    return expressions.map((expression) => cx.expand(addScopes(expression, scope)));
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

/** Inside a transformer's code, `syntax-rules` is an expression for the same macro. */
export function rulesAsProcedure(cx: Context, form: Syntax): Syntax {
  const { span, use } = form;
  const build = (...items: Syntax[]): Syntax => listOf(items, undefined, span, use);
  compileRules(cx, form, false); // Reports any mistake in the terms of `syntax-rules`.
  const [, literals, ...rules] = itemsOf(form);
  const input = privateIdentifier("form", span);
  const clauses = rules
    .map(itemsOf)
    .map(([pattern, template]) =>
      build(
        listOf([coreKeyword("_", span)], isPair(pattern) ? cdr(pattern) : pattern, pattern.span),
        build(coreKeyword("syntax", span), template),
      ),
    );
  return build(
    coreKeyword("lambda", span),
    build(input),
    build(coreKeyword(FORM, span), input, literals, ...clauses),
  );
}
