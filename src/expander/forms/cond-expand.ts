/** `cond-expand` and the features that it tests. */
import type { Context } from "../context.js";
import { malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import { headText, isIdentifier, type Syntax } from "../syntax/syntax.js";

const FEATURES = [
  ...["r7rs", "exact-closed", "exact-complex", "ieee-float", "full-unicode", "ratios"],
  ...["schwa", "wasm32", "wasi", "little-endian"],
  ...["regexp-non-greedy", "regexp-look-around", "regexp-backrefs", "regexp-unicode"],
];

export const featuresWith = (extra: readonly string[]): string[] => [...new Set([...FEATURES, ...extra])];

/** The forms of the first clause whose requirement holds. Its words count by their spelling. */
export function chooseClause(cx: Context, form: Syntax): Syntax[] {
  const clauses = operands(cx, form, "cond-expand", ["a clause"], Infinity);
  for (const [i, clause] of clauses.entries()) {
    const items = properItems(cx, clause, "a clause of `cond-expand`", "cond-expand");
    if (items.length === 0) malformed(cx, "cond-expand", clause, "this clause is missing a requirement");
    const [requirement, ...forms] = items;
    const isElse =
      isIdentifier(requirement) && (requirement.node.text === "else" || cx.isKeyword(requirement, "else"));
    if (isElse && i < clauses.length - 1)
      malformed(cx, "cond-expand", clause, "the `else` clause must be the last");
    if (isElse || holds(cx, requirement)) return forms;
  }
  return [];
}

function holds(cx: Context, requirement: Syntax): boolean {
  if (isIdentifier(requirement)) return cx.surroundings.features.includes(requirement.node.text);
  const operator = headText(requirement);
  const parts = operator === undefined ? [] : properItems(cx, requirement, "a requirement").slice(1);
  cx.charge(1, requirement);
  if (operator === "and") return parts.every((part) => holds(cx, part));
  if (operator === "or") return parts.some((part) => holds(cx, part));
  if (operator === "not" && parts.length === 1) return !holds(cx, parts[0]);
  if (operator === "library" && parts.length === 1) return cx.surroundings.hasLibrary(parts[0]);
  return cx.fail("malformed-form", requirement, `${quoted(requirement)} is not a feature requirement`, {
    hint: "write a feature's name, (library (name ...)), (and r ...), (or r ...) or (not r)",
  });
}
