/** Takes apart the two forms that define a library: `define-library` of R7RS, and `library` of R6RS. */
import type { Context } from "../expander/context.js";
import { chooseClause } from "../expander/forms/cond-expand.js";
import { didYouMean } from "../expander/hints/spelling.js";
import { identifier, properItems } from "../expander/syntax/operands.js";
import { quoted } from "../expander/syntax/show.js";
import {
  headText,
  isIdentifier,
  isPair,
  itemsOf,
  type Identifier,
  type Syntax,
} from "../expander/syntax/syntax.js";

const DECLARATIONS = "export import begin include include-ci include-library-declarations cond-expand".split(
  " ",
);

export const isLibraryKeyword = (keyword: string | undefined): boolean =>
  keyword === "define-library" || keyword === "library";

export interface Contents {
  readonly exports: readonly Syntax[];
  readonly body: readonly Syntax[];
}

/** `declare` carries out each `import` in turn, since a later `cond-expand` or `include` may depend on it. */
export function contentsOf(cx: Context, form: Syntax, declare: (form: Syntax) => void): Contents {
  return headText(form) === "library" ? r6rsContents(cx, form, declare) : r7rsContents(cx, form, declare);
}

function r6rsContents(cx: Context, form: Syntax, declare: (form: Syntax) => void): Contents {
  const [, , exports, imports, ...body] = itemsOf(form);
  for (const [part, keyword] of [
    [exports, "export"],
    [imports, "import"],
  ] as const) {
    if (part !== undefined && headText(part) === keyword) continue;
    cx.fail("malformed-form", part ?? form, `this \`library\` needs its \`${keyword}\` form here`, {
      hint: "write (library (name ...) (export name ...) (import library ...) body ...)",
    });
  }
  if (itemsOf(imports).length > 1) declare(imports);
  return { exports: properItems(cx, exports, "this `export`").slice(1), body };
}

function r7rsContents(cx: Context, form: Syntax, declare: (form: Syntax) => void): Contents {
  const stack = itemsOf(form).slice(2).reverse();
  const [exports, body]: Syntax[][][] = [[], []];
  for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
    const keyword = headText(item);
    if (keyword === undefined || !DECLARATIONS.includes(keyword)) {
      return cx.fail("malformed-form", item, `${quoted(item)} is not a library declaration`, {
        hint: didYouMean(keyword ?? "", DECLARATIONS) ?? "definitions and expressions go inside (begin ...)",
      });
    }
    const operands = properItems(cx, item, `this \`${keyword}\``).slice(1);
    if (keyword === "import") declare(item);
    else if (keyword === "export") exports.push(operands);
    else if (keyword === "begin") body.push(operands);
    else if (keyword === "include" || keyword === "include-ci")
      body.push(cx.surroundings.include(item, keyword !== "include"));
    else {
      const more = keyword === "cond-expand" ? chooseClause(cx, item) : cx.surroundings.include(item, false);
      for (const declaration of more.reverse()) stack.push(declaration);
    }
  }
  return { exports: exports.flat(), body: body.flat() };
}

/** The inner and outer names of an export: a name, R7RS's (rename a b), or R6RS's (rename (a b) ...). */
export function exportedNames(cx: Context, spec: Syntax): [Identifier, Identifier][] {
  if (isIdentifier(spec)) return [[spec, spec]];
  const operands = headText(spec) === "rename" ? properItems(cx, spec, "a renaming").slice(1) : [spec];
  const pairs = operands.every(isPair) && headText(spec) === "rename" ? operands.map(itemsOf) : [operands];
  return pairs.map((names) => {
    if (names.length !== 2)
      cx.fail(
        "malformed-form",
        spec,
        `an export is a name or (rename inner outer), but this is ${quoted(spec)}`,
      );
    return [identifier(cx, names[0], "an exported name"), identifier(cx, names[1], "an exported name")];
  });
}
