/** The top level of a library or a program. */
import type { Core, TopLevelBinding, Variable } from "../../ir/core.js";
import { newRegion, type Context } from "../context.js";
import { NO_SCOPES, sameScopes } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import type { Entry, Identifier, Meaning, Syntax } from "../syntax/syntax.js";
import { finish, Scanner, type Definer } from "./body.js";

export function expandTopLevel(cx: Context, forms: readonly Syntax[]): TopLevelBinding[] {
  const { region, time, nesting, standard } = cx;
  cx.region = newRegion();
  cx.nesting = 0;
  try {
    const definer = new TopLevel(cx);
    const defined = new Set<Variable>();
    return new Scanner(cx, definer, forms, "top-level").pending.map((pending): TopLevelBinding => {
      const { variable, form } = pending;
      cx.time = pending.time;
      const value = finish(cx, pending);
      if (variable === undefined) {
        if (standard) cx.error("standard-expression", form, "a standard library may hold only definitions");
        return { variable, value, standard };
      }
      if (defined.has(variable)) {
        const assignment: Core = { kind: "set", variable, value, span: form.span };
        return { variable: undefined, value: assignment, standard };
      }
      defined.add(variable);
      const fallback = definer.fallbacks.get(variable);
      return { variable, value, standard, ...(fallback && { fallback }) };
    });
  } finally {
    Object.assign(cx, { region, time, nesting });
  }
}

class TopLevel implements Definer {
  readonly fallbacks = new Map<Variable, Variable>();

  constructor(private readonly cx: Context) {}

  advance(): void {
    this.cx.time = ++this.cx.formCount;
  }

  variable(id: Identifier): Variable {
    const { namespace, text } = id.node;
    const earlier = this.earlier(id).find(({ meaning }) => meaning.kind === "variable")?.meaning;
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
    if (last?.meaning !== meaning) id.node.definitions.push(this.cx.entry(id, meaning));
  }

  private earlier(id: Identifier): Entry[] {
    return id.node.definitions.filter(({ scopes }) => sameScopes(scopes, id.scopes));
  }
}
