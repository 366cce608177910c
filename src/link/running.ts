/** Follows a top level in order, to tell what code may have run by each of its forms. */
import { memo } from "../base/maps.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { forEachNode } from "../ir/walk-core.js";

export class Running {
  /** The variables that such code refers to. */
  readonly reached = new Set<Variable>();
  /** The procedures that have been defined, but that nothing has referred to yet. */
  private readonly waiting = new Map<Variable, Core[]>();

  /** `visit` is called once for each node that may have run. */
  constructor(private readonly visit: (core: Core) => void = () => {}) {}

  /** Takes the next form. */
  pass({ variable, value }: TopLevelBinding): void {
    const [defined, code] = value.kind === "set" ? [value.variable, value.value] : [variable, value];
    if (defined !== undefined && code.kind === "lambda" && !this.reached.has(defined)) {
      memo(this.waiting, defined, () => []).push(code);
      return;
    }
    const roots = [value];
    for (const root of roots) {
      forEachNode([root], (core) => {
        this.visit(core);
        if (core.kind !== "ref" || this.reached.has(core.variable)) return;
        this.reached.add(core.variable);
        for (const procedure of this.waiting.get(core.variable) ?? []) roots.push(procedure);
      });
    }
  }
}
