/** The generalized `set!` of SRFI 17. */
import type { Context } from "../context.js";
import { quoted } from "../syntax/show.js";
import { isIdentifier, isList, isPair, listOf, spine, type Syntax } from "../syntax/syntax.js";

/** For `(set! (f x ...) value)`, gives `((setter f) x ... value)` with the `setter` that is bound where the `set!` was written. */
export function setterCall(cx: Context, form: Syntax, target: Syntax, value: Syntax): Syntax | undefined {
  if (!isPair(target) || !isList(target)) return undefined;
  const [keyword] = spine(form).items;
  if (!isIdentifier(keyword)) return undefined;
  const setter = { ...keyword, node: keyword.node.namespace.name("setter") };
  if (cx.resolve(setter) === undefined) {
    cx.fail(
      "not-an-identifier",
      target,
      `what \`set!\` assigns must be an identifier, but this is ${quoted(target)}`,
      {
        hint: "call a procedure such as `set-car!` or `vector-set!`, or add (import (srfi 17))",
      },
    );
  }
  const [getter, ...operands] = spine(target).items;
  return listOf([listOf([setter, getter], undefined, target.span), ...operands, value], undefined, form.span);
}
