/**
 * Chez's `module`, which hides the definitions of a body but for those that it exports. Its forms get a scope of
 * their own, and are scanned as part of the body or top level around it.
 */
import type { Context } from "../context.js";
import { identifier, operands, properItems } from "../syntax/operands.js";
import { difference, union } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import {
  addScopes,
  car,
  cdr,
  headText,
  itemsOf,
  type PairNode,
  isIdentifier,
  isPair,
  type Identifier,
  type Meaning,
  type Syntax,
} from "../syntax/syntax.js";

type Export = readonly [Identifier, Meaning];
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
  cx.properties.addModule(scope);
  const outer = ids.map((id) => cx.entryOf(id));
  scan(body.map((item) => addScopes(item, scope)));
  const exports = ids.map((id, i): Export => {
    const entry = cx.entryOf(addScopes(id, scope));
    if (entry !== undefined && entry !== outer[i]) return [id, entry.meaning];
    cx.error("unbound-export", id, `${quoted(id)} is exported, but the module does not define it`);
    return [id, { kind: "broken" }];
  });
  if (name !== undefined) bind(name, { kind: "module", name, exports });
  else for (const [id, meaning] of exports) bind(id, meaning);
}

const MODIFIERS = ["only", "except", "prefix", "rename"];

const innermost = (set: Syntax): Syntax =>
  MODIFIERS.includes(headText(set) ?? "") && isPair(cdr(set as Syntax<PairNode>))
    ? innermost(itemsOf(set)[1])
    : set;

/** Carries out an `import` of named modules, and tells whether it is one. */
export function importModules(cx: Context, form: Syntax, bind: Bind): boolean {
  const sets = properItems(cx, form, "this `import`").slice(1);
  if (sets.length === 0 || !sets.map(innermost).every(isIdentifier)) return false;
  for (const set of sets) for (const [id, meaning] of importedBy(cx, set)) bind(id, meaning);
  return true;
}

function importedBy(cx: Context, set: Syntax): Export[] {
  if (isIdentifier(set)) {
    const module = cx.resolve(set);
    if (module?.kind !== "module")
      return cx.fail("not-a-module", set, `${quoted(set)} is not the name of a module`);
    return module.exports.map(([id, meaning]) => [importedAs(id, module.name, set), meaning]);
  }
  const [, inner, ...rest] = properItems(cx, set, "this import set");
  const all = importedBy(cx, inner);
  const named = (name: Syntax): Export =>
    all.find(([id]) => id.node.text === identifier(cx, name, "a name to import").node.text) ??
    cx.fail("not-exported", name, `${quoted(inner)} does not export ${quoted(name)}`);
  switch (headText(set)) {
    case "only":
      return rest.map(named);
    case "except": {
      const left = rest.map(named);
      return all.filter((each) => !left.includes(each));
    }
    case "prefix": {
      if (rest.length !== 1) cx.fail("malformed-form", set, "`prefix` takes a module and one prefix");
      const { text } = identifier(cx, rest[0], "a prefix").node;
      return all.map(([id, meaning]) => [
        { ...id, node: id.node.namespace.name(text + id.node.text) },
        meaning,
      ]);
    }
    default: {
      const renamed = new Map(
        rest.map((item) => {
          const names = properItems(cx, item, "a renaming");
          if (names.length !== 2) cx.fail("malformed-form", item, "a renaming is a list of two names");
          return [named(names[0]), identifier(cx, names[1], "the new name")];
        }),
      );
      return all.map((each) => [renamed.get(each) ?? each[0], each[1]]);
    }
  }
}

/** An export differs from the name in the `import` as it does from the name in the module's definition. */
function importedAs(id: Identifier, defined: Identifier, imported: Identifier): Identifier {
  const namespace =
    id.node.namespace === defined.node.namespace ? imported.node.namespace : id.node.namespace;
  const common = difference(imported.scopes, difference(defined.scopes, id.scopes));
  const scopes = union(common, difference(id.scopes, defined.scopes));
  return { ...imported, node: namespace.name(id.node.text), scopes };
}
