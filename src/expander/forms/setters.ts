/** The generalized `set!` of SRFI 17. */
import type { Context } from "../context.js";
import { isIdentifier, isList, isPair, listOf, spine, type Syntax } from "../syntax/syntax.js";

/** For `(set! (f x ...) value)`, gives `((setter f) x ... value)` if `setter` is bound where the `set!` was written. */
export function setterCall(cx: Context, form: Syntax, target: Syntax, value: Syntax): Syntax | undefined {
  if (!isPair(target) || !isList(target)) return undefined;
  const [keyword] = spine(form).items;
  if (!isIdentifier(keyword)) return undefined;
  const setter = { ...keyword, node: keyword.node.namespace.name("setter") };
  if (cx.resolve(setter) === undefined) return undefined;
  const [getter, ...operands] = spine(target).items;
  return listOf([listOf([setter, getter], undefined, target.span), ...operands, value], undefined, form.span);
}
