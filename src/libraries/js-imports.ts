/** The import set `(js "specifier" name ...)`, which gives exports of an ES module. */
import { isRelative } from "../abi/manifest.js";
import { string } from "../base/datum.js";
import { memo } from "../base/maps.js";
import type { Context } from "../expander/context.js";
import { identifier, properItems, stringOf } from "../expander/syntax/operands.js";
import { headText, isPair, itemsOf, type Meaning, type Syntax } from "../expander/syntax/syntax.js";
import { call, constant } from "../ir/build-core.js";
import type { TopLevelBinding, Variable } from "../ir/core.js";
import { folderOf } from "./paths.js";

export class JsImports {
  /** Files that import the same export get the same variable, so that one may re-export it to another. */
  private readonly meanings = new Map<string, Meaning>();

  /**
   * Each name is defined in `bindings` as `(imported-value "specifier" "name")`, which `src/link` looks for.
   */
  constructor(
    private readonly cx: Context,
    private readonly bindings: TopLevelBinding[],
  ) {}

  /** Gives nothing for any other import set. Without a string, `(js x)` is the name of a library. */
  readonly namesOf = (set: Syntax): Map<string, Meaning> | undefined => {
    const { cx } = this;
    const second = isPair(set) && headText(set) === "js" ? itemsOf(set).at(1) : undefined;
    const specifier = second && stringOf(second);
    if (specifier === undefined) return undefined;
    if (specifier === "") cx.fail("malformed-form", set, "the specifier of a module cannot be empty");
    const { span } = set;
    const define = (variable: Variable | undefined, name: string | false): void => {
      const args = [string(specifier), name !== false && string(name)].map((value) => constant(value, span));
      this.bindings.push({
        variable,
        value: call(cx.surroundings.known("imported-value", set), args, span),
        standard: false,
      });
    };
    const names = properItems(cx, set, "an import set")
      .slice(2)
      .map((item) => identifier(cx, item, "the name of an export").node.text);
    // Such a module is imported for what it does.
    if (names.length === 0) define(undefined, false);
    const folder = isRelative(specifier) ? folderOf(span.source.name) : "";
    return new Map(
      names.map((name) => [
        name,
        memo(this.meanings, JSON.stringify([folder, specifier, name]), (): Meaning => {
          const variable = { name };
          define(variable, name);
          return { kind: "variable", variable };
        }),
      ]),
    );
  };
}
