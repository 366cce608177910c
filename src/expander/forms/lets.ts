/**
 * Expands `((lambda formals body ...) operand ...)`, which is what `let` stands for. A body often ends in another, and
 * `let*` makes a chain as long as its bindings, so this goes down the chain in a loop: a browser's stack is small.
 */
import type { Binding, Core } from "../../ir/core.js";
import type { Context } from "../context.js";
import { formalsOf } from "../syntax/operands.js";
import { union } from "../syntax/scopes.js";
import {
  addScopes,
  car,
  isList,
  isPair,
  itemsOf,
  lengthOf,
  type Region,
  type Syntax,
} from "../syntax/syntax.js";
import { bodyOf, finish, pendingBody } from "./body.js";

/** One that is malformed is left to the general path, which says what is wrong. */
export function isLet(cx: Context, form: Syntax): boolean {
  if (!isPair(form) || !isList(form)) return false;
  const lambda = car(form);
  const head = cx.headMeaning(lambda);
  if (head?.kind !== "form" || head.name !== "lambda" || !isList(lambda) || lengthOf(lambda) < 3)
    return false;
  return cx.tentatively(() => formalsOf(cx, itemsOf(lambda)[1])) !== undefined;
}

export function expandLets(cx: Context, outermost: Syntax): Core {
  const outside: Region[] = [];
  /** For each `let` that has been entered, what finishes it once the end of its body is known. */
  const closers: ((last: Core | undefined) => Core)[] = [];
  const leave = (): void => outside.splice(-1).forEach((region) => cx.leaveRegion(region));

  /** Gives the `let` that this one's body ends in, if there is one. */
  function enter(form: Syntax): Syntax | undefined {
    const { nesting } = cx;
    const [lambda, ...operands] = itemsOf(form);
    const [, formals, ...forms] = itemsOf(lambda);
    cx.use = lambda.use;
    cx.observer?.entered?.(lambda, cx.headMeaning(lambda));
    cx.descend(lambda);
    const ids = formalsOf(cx, formals);
    outside.push(cx.enterRegion());
    const scope = cx.newScope();
    const params = ids.params.map((id) => cx.bindVariable(addScopes(id, scope)));
    const rest = ids.rest && cx.bindVariable(addScopes(ids.rest, scope));
    outside.push(cx.enterRegion());
    const pending = pendingBody(cx, forms, union(scope, cx.newScope()), lambda);
    const final = pending.at(-1);
    const next =
      final !== undefined && final.variable === undefined && isLet(cx, final.form)
        ? pending.pop()?.form
        : undefined;
    const bindings: Binding[] = pending.map((item) => ({ variable: item.variable, value: finish(cx, item) }));

    closers.push((last) => {
      const body = bodyOf(last ? [...bindings, { variable: undefined, value: last }] : bindings, lambda.span);
      leave();
      leave();
      Object.assign(cx, { nesting, use: form.use });
      const args = operands.map((operand) => cx.expand(operand));
      // (let () body) is its body.
      if (args.length === 0 && params.length === 0 && rest === undefined) return body;
      return {
        kind: "call",
        callee: { kind: "lambda", clauses: [{ params, rest, body }], span: lambda.span },
        args,
        span: form.span,
      };
    });
    // As a form of a body, and as an expression.
    for (let i = 0; next !== undefined && i < 2; i++) cx.descend(next);
    return next;
  }

  try {
    for (let form: Syntax | undefined = outermost; form !== undefined;) form = enter(form);
    return closers
      .slice(0, -1)
      .reduceRight((last, close) => close(last), closers[closers.length - 1](undefined));
  } finally {
    while (outside.length > 0) leave();
  }
}
