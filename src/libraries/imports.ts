/** Import sets. */
import type { Context } from "../expander/context.js";
import { didYouMean } from "../expander/hints/spelling.js";
import { identifier, properItems } from "../expander/syntax/operands.js";
import { quoted, show } from "../expander/syntax/show.js";
import {
  headText,
  isIdentifier,
  isPair,
  itemsOf,
  type Meaning,
  type Namespace,
  type Syntax,
} from "../expander/syntax/syntax.js";
import { LATER_JAVASCRIPT_NAMES } from "../ir/known.js";

export type Exports = ReadonlyMap<string, Meaning>;

/** Those of R6RS add nothing: `for` gives phases, which are implicit here, and `library` quotes a name. */
export const IMPORT_OPERATORS = ["only", "except", "prefix", "rename", "for", "library"];

/** The names that an import set gives. `load` gives those of the innermost. */
export function importSet(cx: Context, set: Syntax, load: (innermost: Syntax) => Exports): Exports {
  const operator = headText(set);
  const [, inner, ...operands] = itemsOf(set);
  if (
    operator === undefined ||
    !IMPORT_OPERATORS.includes(operator) ||
    inner === undefined ||
    !isPair(inner)
  ) {
    return load(set);
  }
  properItems(cx, set, "an import set");
  if (operator === "library") return load(inner);
  const names = importSet(cx, inner, load);
  if (operator === "for") return names;
  const textOf = (syntax: Syntax): string => identifier(cx, syntax, `a name in \`${operator}\``).node.text;
  const find = (syntax: Syntax): [string, Meaning] => {
    const text = textOf(syntax);
    const meaning = names.get(text);
    if (meaning !== undefined && isIdentifier(syntax)) cx.observer?.used?.(syntax, meaning);
    if (meaning !== undefined) return [text, meaning];
    const exporter = cx.surroundings.exporters(text).at(0);
    const hint = exporter ? `it is exported by ${exporter.library}` : didYouMean(text, names.keys());
    return cx.fail("not-exported", syntax, `${show(inner)} has no ${quoted(syntax)}`, hint ? { hint } : {});
  };

  if (operator === "only") return new Map(operands.map(find));
  if (operator === "prefix") {
    if (operands.length !== 1) cx.fail("malformed-form", set, "`prefix` takes an import set and one prefix");
    const prefix = textOf(operands[0]);
    return new Map([...names].map(([text, meaning]) => [prefix + text, meaning]));
  }
  const result = new Map(names);
  if (operator === "except") {
    for (const operand of operands) result.delete(find(operand)[0]);
    return result;
  }
  const renamed = operands.map((operand) => {
    const parts = isIdentifier(operand) ? [] : properItems(cx, operand, "a renaming");
    if (parts.length !== 2)
      cx.fail("malformed-form", operand, `expected (old new), but found ${quoted(operand)}`);
    const [text, meaning] = find(parts[0]);
    result.delete(text);
    return { to: parts[1], meaning };
  });
  for (const { to, meaning } of renamed) {
    const other = result.get(textOf(to)) ?? meaning;
    if (other !== meaning && !givesWay(cx, other)) {
      cx.fail("import-conflict", to, `this import set already has a different ${quoted(to)}`);
    }
    result.set(textOf(to), meaning);
    if (isIdentifier(to)) cx.observer?.renamed?.(to, meaning);
  }
  return result;
}

const givesWay = ({ surroundings }: Context, meaning: Meaning): boolean =>
  LATER_JAVASCRIPT_NAMES.some((name) =>
    surroundings.exporters(name).some((each) => each.meaning === meaning),
  );

export function addImports(cx: Context, namespace: Namespace, names: Exports, set: Syntax): void {
  for (const [text, meaning] of names) {
    const earlier = namespace.imports.get(text);
    if (earlier === undefined || (earlier.meaning !== meaning && givesWay(cx, earlier.meaning))) {
      namespace.imports.set(text, { meaning, span: set.span });
    } else if (earlier.meaning !== meaning && !givesWay(cx, meaning)) {
      cx.error("import-conflict", set, `\`${text}\` is imported twice, with different meanings`, {
        notes: [{ span: earlier.span, message: "the other comes from here" }],
        hint: `leave one out, as in (except ${show(set)} ${text}), or rename it`,
      });
    }
  }
}
