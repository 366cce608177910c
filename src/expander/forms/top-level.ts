/** The top level of a library or a program. */
import type { Core, TopLevelBinding, Variable } from "../../ir/core.js";
import { newRegion, type Context } from "../context.js";
import { NO_SCOPES } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import type { Entry, Identifier, Meaning, Syntax } from "../syntax/syntax.js";
import { finish, Scanner, type Definer } from "./body.js";

/** With the number of the form that it came from. */
export type TimedBinding = TopLevelBinding & { readonly time: number };

export function expandTopLevel(
  cx: Context,
  forms: readonly Syntax[],
  replace?: Definer["replace"],
): TimedBinding[] {
  const { region, time, nesting, standard } = cx;
  cx.region = newRegion();
  cx.nesting = 0;
  try {
    const definer = new TopLevel(cx, replace);
    const defined = new Set<Variable>();
    return new Scanner(cx, definer, forms, "top-level").pending.map((pending): TimedBinding => {
      const { variable, form, time } = pending;
      cx.time = time;
      const value = finish(cx, pending);
      if (variable === undefined) {
        if (standard) cx.error("standard-expression", form, "a standard library may hold only definitions");
        return { variable, value, standard, time };
      }
      if (defined.has(variable)) {
        const assignment: Core = { kind: "set", variable, value, span: form.span };
        return { variable: undefined, value: assignment, standard, time };
      }
      defined.add(variable);
      const fallback = definer.fallbacks.get(variable);
      return { variable, value, standard, time, ...(fallback && { fallback }) };
    });
  } finally {
    Object.assign(cx, { region, time, nesting });
  }
}

class TopLevel implements Definer {
  readonly fallbacks = new Map<Variable, Variable>();

  constructor(
    private readonly cx: Context,
    readonly replace: Definer["replace"],
  ) {}

  advance(): void {
    this.cx.time = ++this.cx.formCount;
  }

  variable(id: Identifier): Variable {
    const { namespace, text } = id.node;
    const earlier = this.earlier(id).find(
      ({ meaning, imported }) => meaning.kind === "variable" && !imported,
    )?.meaning;
    const meaning: Meaning =
      earlier?.kind === "variable" ? earlier : { kind: "variable", variable: { name: text } };
    const imported = namespace.imports.get(text)?.meaning;
    if (namespace.kind === "script" && id.scopes === NO_SCOPES && imported?.kind === "variable") {
      this.fallbacks.set(meaning.variable, imported.variable);
    }
    this.keyword(id, meaning);
    return meaning.variable;
  }

  keyword(id: Identifier, meaning: Meaning): void {
    const last = this.earlier(id).at(-1);
    if (last !== undefined && this.cx.standard) {
      this.cx.error("duplicate-binding", id, `${quoted(id)} is defined twice`, {
        notes: [{ span: last.span, message: "it was first defined here" }],
      });
    }
    if (last?.meaning !== meaning) id.node.definitions.add(this.cx.entry(id, meaning));
  }

  private earlier(id: Identifier): Entry[] {
    return id.node.definitions.exactly(id.scopes);
  }
}
