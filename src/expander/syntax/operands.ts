/** Takes core forms apart, and says what is wrong with those that have the wrong shape. */
import type { Context, Place } from "../context.js";
import { CORE_FORMS, type CoreFormName } from "./core-forms.js";
import { quoted } from "./show.js";
import { isIdentifier, isList, isNull, isPair, spine, type Identifier, type Syntax } from "./syntax.js";

export function malformed(cx: Context, name: CoreFormName, at: Place, message: string): never {
  return cx.fail("malformed-form", at, message, { hint: `write ${CORE_FORMS[name]}` });
}

export function circular(cx: Context, at: Syntax): never {
  return cx.fail("circular-code", at, "this code contains itself", {
    hint: "a datum label can make a cycle only in quoted data",
  });
}

/** The elements of what must be a proper list. `what` names it. */
export function properItems(cx: Context, syntax: Syntax, what: string, name?: CoreFormName): Syntax[] {
  const { items, tail } = spine(syntax);
  if (isNull(tail)) return items;
  if (tail.node.kind === "cycle") circular(cx, tail);
  const message = isPair(syntax)
    ? `${what} cannot have a dot before ${quoted(tail)}`
    : `${what} must be a list, but this is ${quoted(syntax)}`;
  return name === undefined ? cx.fail("malformed-form", tail, message) : malformed(cx, name, tail, message);
}

/** The operands of a core form. `needed` describes those that it must have. */
export function operands(
  cx: Context,
  form: Syntax,
  name: CoreFormName,
  needed: readonly string[],
  most = needed.length,
): Syntax[] {
  const items = properItems(cx, form, `this \`${name}\``, name).slice(1);
  if (items.length < needed.length) {
    malformed(cx, name, form, `this \`${name}\` is missing ${needed.slice(items.length).join(" and ")}`);
  }
  if (items.length > most) {
    const message = `this \`${name}\` has too many parts: it should end before ${quoted(items[most])}`;
    if (name !== "if") malformed(cx, name, items[most], message);
    const hasKeyword = items.some((item) => isIdentifier(item) && ["then", "else"].includes(item.node.text));
    cx.fail("malformed-form", items[most], message, {
      hint: hasKeyword
        ? "`if` has no `then` or `else`: write (if test one other)"
        : "`if` takes a test and at most two branches; group several expressions with (begin ...)",
    });
  }
  return items;
}

export function identifier(cx: Context, syntax: Syntax, what: string): Identifier {
  if (isIdentifier(syntax)) return syntax;
  return cx.fail("not-an-identifier", syntax, `${what} must be an identifier, but this is ${quoted(syntax)}`);
}

export function formalsOf(
  cx: Context,
  formals: Syntax,
): { params: Identifier[]; rest: Identifier | undefined } {
  const { items, tail } = spine(formals);
  return {
    params: items.map((item) => identifier(cx, item, "a parameter")),
    rest: isNull(tail) ? undefined : identifier(cx, tail, "a parameter"),
  };
}

/** The `((name value) ...)` of a binding form. */
export function bindingsOf(cx: Context, name: CoreFormName, list: Syntax): [Identifier, Syntax][] {
  return properItems(cx, list, `the bindings of \`${name}\``, name).map((binding) => {
    const { items } = spine(binding);
    if (!isList(binding) || items.length !== 2) {
      malformed(cx, name, binding, `a binding has a name and one value, but this is ${quoted(binding)}`);
    }
    return [identifier(cx, items[0], "the name in a binding"), items[1]];
  });
}

export function stringOf({ node }: Syntax): string | undefined {
  const value = node.kind === "atom" ? node.value : undefined;
  return typeof value === "object" && value.kind === "string" ? value.text : undefined;
}
