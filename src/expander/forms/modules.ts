/**
 * Chez's `module`, which hides the definitions of a body but for those that it exports. Its forms get a scope of
 * their own, and are scanned as part of the body or top level around it.
 */
import type { Context } from "../context.js";
import { identifier, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import {
  addScopes,
  car,
  isIdentifier,
  isPair,
  type Identifier,
  type Meaning,
  type Syntax,
} from "../syntax/syntax.js";

type Bind = (id: Identifier, meaning: Meaning) => void;

export function defineModule(cx: Context, form: Syntax, scan: (forms: Syntax[]) => void, bind: Bind): void {
  const parts = operands(cx, form, "module", ["its exports"], Infinity);
  const name = isIdentifier(parts[0]) && parts.length > 1 ? parts[0] : undefined;
  const [list, ...body] = parts.slice(name === undefined ? 0 : 1);
  // In (keyword name ...), the others are what the macro's output refers to, which needs no declaring here.
  const ids = properItems(cx, list, "the exports of `module`", "module").map((item) =>
    identifier(cx, isPair(item) ? car(item) : item, "an export of `module`"),
  );
  const scope = cx.newScope();
  const outer = ids.map((id) => cx.entryOf(id));
  scan(body.map((item) => addScopes(item, scope)));
  const exports = ids.map((id, i): [Identifier, Meaning] => {
    const entry = cx.entryOf(addScopes(id, scope));
    if (entry !== undefined && entry !== outer[i]) return [id, entry.meaning];
    cx.error("unbound-export", id, `${quoted(id)} is exported, but the module does not define it`);
    return [id, { kind: "broken" }];
  });
  if (name !== undefined) bind(name, { kind: "module", exports });
  else for (const [id, meaning] of exports) bind(id, meaning);
}

/** Carries out an `import` of named modules, and tells whether it is one. */
export function importModules(cx: Context, form: Syntax, bind: Bind): boolean {
  const names = properItems(cx, form, "this `import`").slice(1);
  if (names.length === 0 || !names.every(isIdentifier)) return false;
  for (const name of names) {
    const module = cx.resolve(name);
    if (module?.kind !== "module")
      return cx.fail("not-a-module", name, `${quoted(name)} is not the name of a module`);
    for (const [id, meaning] of module.exports)
      bind({ ...name, node: name.node.namespace.name(id.node.text) }, meaning);
  }
  return true;
}
