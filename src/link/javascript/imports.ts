/**
 * Lists the ES modules that a program imports, and makes its code refer to each by its place in that list.
 */
import type { JsImport } from "../../abi/manifest.js";
import { memo } from "../../base/maps.js";
import { positionOf, type Span } from "../../base/span.js";
import { constant } from "../../ir/build-core.js";
import type { Core, TopLevelBinding } from "../../ir/core.js";
import type { StandardInstance } from "../../libraries/standard.js";

/** The text of an operand that is a constant string. */
export const textOf = (core: Core): string | undefined =>
  core.kind === "const" && typeof core.value === "object" && core.value.kind === "string"
    ? core.value.text
    : undefined;

/**
 * Each `specifier` is as it was written, and each `importer` is the name of a source, until the driver's
 * turn.
 */
export function linkJsImports(
  standard: StandardInstance,
  unlinked: readonly TopLevelBinding[],
): { jsImports: JsImport[]; bindings: TopLevelBinding[] } {
  const marker = standard.known("imported-value");
  const bySet = new Map<Span, JsImport & { names: string[]; index: number }>();
  const bindings = unlinked.map((binding) => {
    const { value } = binding;
    const { span } = value;
    if (value.kind !== "call" || value.callee.kind !== "ref" || value.callee.variable !== marker || !span)
      return binding;
    const [specifier = "", name] = value.args.map(textOf);
    const { names, index } = memo(bySet, span, () => ({
      ...{ specifier, names: [], importer: span.source.name, index: bySet.size },
      ...positionOf(span.source, span.start),
    }));
    if (name !== undefined) names.push(name);
    return { ...binding, value: { ...value, args: [constant(BigInt(index), span), value.args[1]] } };
  });
  return { jsImports: [...bySet.values()].map(({ index, ...rest }) => rest), bindings };
}
