/** The top level of a library or a program. */
import { reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import { rewriteCore } from "../../ir/walk-core.js";
import { newRegion } from "../context.js";
import { NO_SCOPES } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import type { Entry, Identifier, Meaning, Syntax } from "../syntax/syntax.js";
import { finish, Scanner, type Definer, type Pending } from "./body.js";
import type { Expander } from "./expressions.js";
import type { ScriptForm } from "./script.js";

/** With the number of the form that it came from. */
export type TimedBinding = ScriptForm & { readonly time: number };

export function expandTopLevel(
  cx: Expander,
  forms: readonly Syntax[],
  isScript = false,
  replace?: Definer["replace"],
): TimedBinding[] {
  const { region, time, nesting, script } = cx;
  const { formsAbove } = script;
  try {
    return new TopLevel(cx, isScript, replace).expand(forms);
  } finally {
    Object.assign(cx, { region, time, nesting });
    script.formsAbove = formsAbove;
  }
}

class TopLevel implements Definer {
  private readonly region = newRegion();
  private readonly scanner: Scanner;
  private readonly fallbacks = new Map<Variable, Variable>();
  private readonly defined = new Set<Variable>();
  private readonly bindings: TimedBinding[] = [];
  /** How many forms the second pass has begun. */
  private started = 0;

  constructor(
    private readonly cx: Expander,
    private readonly isScript: boolean,
    readonly replace: Definer["replace"],
  ) {
    this.scanner = new Scanner(cx, this, "top-level");
  }

  expand(forms: readonly Syntax[]): TimedBinding[] {
    const { cx, bindings, isScript } = this;
    const { script } = cx;
    cx.region = this.region;
    cx.nesting = 0;
    script.formsAbove = () => (isScript ? this.finishBefore(cx.time) : []);
    if (isScript) script.isScanning = true;
    this.scanner.run(forms);
    if (isScript) {
      script.isScanning = false;
      bindings.forEach((binding, i) => (bindings[i] = { ...binding, value: this.settle(binding) }));
      for (const { id, isAssigned } of script.unsettled)
        if (cx.resolve(id) === undefined) cx.reportUnbound(id, isAssigned);
    }
    return this.finishBefore(Infinity);
  }

  /** The second pass, as far as a form. A script's transformer calls for it in the midst of the first. */
  private finishBefore(end: number): TimedBinding[] {
    const { cx, scanner } = this;
    const { region, time } = cx;
    cx.region = this.region;
    while (this.started < scanner.pending.length && scanner.pending[this.started].time < end)
      this.bindings.push(this.bindingOf(scanner.pending[this.started++]));
    Object.assign(cx, { region, time });
    return this.bindings;
  }

  private bindingOf(pending: Pending): TimedBinding {
    const { cx } = this;
    const { variable, form, time } = pending;
    const { standard, errorCount } = cx;
    cx.time = time;
    const value = cx.apart(false, () => finish(cx, pending));
    const about = { standard, time, hasErrors: cx.errorCount > errorCount };
    if (variable === undefined) {
      if (standard) cx.error("standard-expression", form, "a standard library may hold only definitions");
      return { variable, value, ...about };
    }
    if (this.defined.has(variable))
      return { variable: undefined, value: { kind: "set", variable, value, span: form.span }, ...about };
    this.defined.add(variable);
    const fallback = this.fallbacks.get(variable);
    return { variable, value, ...about, ...(fallback && { fallback }) };
  }

  /** Points the code of a form that was expanded early at the variables that have been defined since. */
  private settle({ value, time }: TimedBinding): Core {
    const { cx } = this;
    const { standardUses, unboundUses } = cx.script;
    return rewriteCore(value, (before, core) => {
      const uses = unboundUses.has(before) ? unboundUses : standardUses;
      const id = uses.get(before);
      if (id === undefined) return undefined;
      const meaning = cx.resolveAt(id, time);
      uses.delete(before);
      if (meaning?.kind !== "variable" || meaning === id.node.namespace.imports.get(id.node.text)?.meaning) {
        uses.set(core, id);
        return undefined;
      }
      const { variable } = meaning;
      if (core.kind === "set") return { ...core, variable };
      return core.kind === "begin"
        ? { kind: "set", variable, value: core.body[0], span: core.span }
        : reference(variable, core.span);
    });
  }

  advance(): void {
    this.cx.time = ++this.cx.formCount;
  }

  variable(id: Identifier): Variable {
    const { namespace, text } = id.node;
    const earlier = this.earlier(id).find(
      ({ meaning, imported }) => meaning.kind === "variable" && !imported,
    )?.meaning;
    const { script } = this.cx;
    const isNamed = namespace.kind === "script" && id.scopes === NO_SCOPES;
    const meaning: Meaning =
      earlier?.kind === "variable"
        ? earlier
        : { kind: "variable", variable: isNamed ? script.variableNamed(id.node) : { name: text } };
    if (this.isScript && !isNamed) script.variables.set(meaning.variable, undefined);
    const imported = namespace.imports.get(text);
    if (isNamed && imported?.meaning.kind === "variable" && !imported.yields)
      this.fallbacks.set(meaning.variable, imported.meaning.variable);
    this.keyword(id, meaning);
    return meaning.variable;
  }

  keyword(id: Identifier, meaning: Meaning): void {
    this.cx.observer?.bound(id, meaning);
    const last = this.earlier(id).at(-1);
    if (last !== undefined && this.cx.standard) {
      this.cx.error("duplicate-binding", id, `${quoted(id)} is defined twice`, {
        notes: [{ span: last.span, message: "it was first defined here" }],
      });
    }
    if (last?.meaning === meaning) return;
    const entry = this.cx.entry(id, meaning);
    for (const name of this.cx.mixed.namesFor(id)) name.definitions.add(entry);
  }

  private earlier(id: Identifier): Entry[] {
    return id.node.definitions.exactly(id.scopes);
  }
}
