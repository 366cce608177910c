/** Finds the declarations of `define-js-export`, and the record types that they name. */
import type { JsSignature, JsType } from "../../abi/manifest.js";
import { present } from "../../base/assert.js";
import { memo } from "../../base/maps.js";
import type { Span } from "../../base/span.js";
import type { Context } from "../../expander/context.js";
import type { Core, TopLevelBinding, Variable } from "../../ir/core.js";
import { forEachNode } from "../../ir/walk-core.js";
import type { StandardInstance } from "../../libraries/standard.js";
import { textOf } from "./imports.js";

export interface JsExport {
  readonly signature: JsSignature;
  readonly span: Span;
}

export interface JsExports {
  /** By the variable of each procedure. */
  readonly declared: ReadonlyMap<Variable, JsExport>;
  /** The variable that holds each record type, by its number. */
  readonly recordTypes: readonly Variable[];
  /** The program's, without the declarations. */
  readonly bindings: readonly TopLevelBinding[];
}

export function findJsExports(
  cx: Context,
  standard: StandardInstance,
  bindings: readonly TopLevelBinding[],
): JsExports {
  const declared = new Map<Variable, JsExport>();
  const marker = standard.known("declare-js-export");
  if (!standard.includes(marker)) return { declared, recordTypes: [], bindings };

  const values = new Map(bindings.map(({ variable, value }) => [variable, value]));
  const numbers = new Map<Variable, number>();
  const isDeclaration = (core: Core): boolean =>
    core.kind === "call" && core.callee.kind === "ref" && core.callee.variable === marker;
  const topLevel = new Set(bindings.map(({ value }) => value));

  forEachNode([...topLevel], (core) => {
    if (core.kind !== "call" || !isDeclaration(core)) return;
    const span = present(core.span, "span of a declaration");
    const [procedure, description] = core.args;
    if (!topLevel.has(core) || procedure.kind !== "ref" || description.kind !== "prim")
      return cx.error("bad-js-export", { span }, "`define-js-export` must be at top level");
    const [json, ...records] = description.args;
    const signature = JSON.parse(present(textOf(json), "signature"), (_, part: JsType) => {
      if (part.kind !== "record") return part;
      const named = records[part.number];
      const type = recordTypeOf(named, values);
      if (type !== undefined) return { ...part, number: memo(numbers, type, () => numbers.size) };
      cx.error(
        "bad-js-type",
        { span: named.span ?? span },
        `\`${part.name}\` is a variable, and not a record type`,
      );
      return { kind: "any" };
    }) as JsSignature;
    declared.set(procedure.variable, { signature, span });
  });
  return {
    declared,
    recordTypes: [...numbers.keys()],
    bindings: bindings.filter(({ value }) => !isDeclaration(value)),
  };
}

/** The variable that holds a record type, given that variable or the type's constructor. */
function recordTypeOf(name: Core, values: ReadonlyMap<Variable | undefined, Core>): Variable | undefined {
  if (name.kind !== "ref") return undefined;
  const value = values.get(name.variable);
  if (value?.kind === "prim" && ["%make-record-type", "%extensible-type"].includes(value.name))
    return name.variable;
  const made = value?.kind === "lambda" ? value.clauses.at(0)?.body : undefined;
  return made?.kind === "prim" && made.name === "%record" ? recordTypeOf(made.args[0], values) : undefined;
}
