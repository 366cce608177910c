/** Settles what a script means by the names that it uses but does not define. */
import { symbol } from "../base/datum.js";
import { call, constant, reference } from "../ir/build-core.js";
import type { TopLevelBinding } from "../ir/core.js";
import { rewriteBindings } from "../ir/walk-core.js";
import { Program } from "../libraries/program.js";

/** With `shared`, `eval` can define names at the script's top level. */
export function linkScript(
  program: Program,
  main: readonly TopLevelBinding[],
  shared: boolean,
): readonly TopLevelBinding[] {
  const { standardUses, copies, unboundUses } = program.cx.script;
  if (copies.size === 0 && !shared) return main;
  const definitions = [...copies.values()].map(({ copy, original }) => ({
    variable: copy,
    value: reference(original, undefined),
    standard: false,
  }));
  const code = rewriteBindings(main, (original, core) => {
    const standardName = standardUses.get(original);
    const copy = standardName && copies.get(standardName)?.copy;
    if (copy !== undefined) return reference(copy, core.span);
    const unbound = shared ? unboundUses.get(original) : undefined;
    if (unbound === undefined) return undefined;
    const name = constant(symbol(unbound.text), core.span);
    return core.kind === "begin"
      ? call(program.known("interaction-set!"), [name, core.body[0]], core.span)
      : call(program.known("interaction-ref"), [name], core.span);
  });
  return [...definitions, ...code];
}
