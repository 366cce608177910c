/** `%symbol-among`, with which macros such as `endianness` check a symbol by its name alone. */
import { symbol } from "../../base/datum.js";
import { constant } from "../../ir/build-core.js";
import type { Core } from "../../ir/core.js";
import type { Context } from "../context.js";
import { operands } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import { isIdentifier, spine, type Syntax } from "../syntax/syntax.js";

export function expandSymbolAmong(cx: Context, form: Syntax): Core {
  const [keyword, given, choices] = operands(cx, form, "%symbol-among", ["a keyword", "a symbol", "choices"]);
  const names = spine(choices).items.filter(isIdentifier);
  if (isIdentifier(given) && names.some(({ node }) => node.text === given.node.text))
    return constant(symbol(given.node.text), form.span);
  return cx.fail(
    "malformed-form",
    given,
    `${quoted(given)} is not one of the symbols of ${quoted(keyword)}`,
    {
      hint: `those are ${names.map((name) => quoted(name)).join(", ")}`,
    },
  );
}
