/** The calls that lowering does itself, because an inliner would have to see through lists or closures. */
import type { Clause, Core, Variable } from "../ir/core.js";
import type { PrimName } from "../prims/table.js";

type Hooks = ReadonlyMap<string, Variable>;

/** The primitives that stand for standard procedures of any count of arguments. */
const VARIADIC = { list: "%list", vector: "%vector", values: "%values" } as const;

/** Those that are applied from left to right, to three or more. */
const CHAINED = { "+": "%add", "-": "%sub", "*": "%mul", "/": "%div" } as const;

const refersTo = (core: Core, name: string, hooks: Hooks): boolean =>
  core.kind === "ref" && core.variable === hooks.get(name);

const onlyClause = (core: Core): Clause | undefined =>
  core.kind === "lambda" && core.clauses.length === 1 ? core.clauses[0] : undefined;

export function isLet(core: Core & { kind: "call" }): core is typeof core & { callee: { kind: "lambda" } } {
  const clause = onlyClause(core.callee);
  return clause !== undefined && clause.rest === undefined && clause.params.length === core.args.length;
}

/** For a `call-with-values` whose consumer is a lambda expression: that, and what gives the values. */
export function receiverOf(core: Core, hooks: Hooks): { producer: Core; clause: Clause } | undefined {
  const matches =
    core.kind === "prim"
      ? core.name === "%call-with-values"
      : core.kind === "call" && core.args.length === 2 && refersTo(core.callee, "call-with-values", hooks);
  if (!matches || !("args" in core)) return undefined;
  const [thunk, clause] = [core.args[0], onlyClause(core.args[1])];
  if (clause === undefined || clause.rest !== undefined) return undefined;
  return { producer: { kind: "call", callee: thunk, args: [], span: core.span }, clause };
}

export function variadicPrimitive(callee: Core, count: number, hooks: Hooks): PrimName | undefined {
  const name = Object.entries(VARIADIC).find(([name]) => refersTo(callee, name, hooks))?.[1];
  return name === "%values" && count === 1 ? undefined : name;
}

export function chainedPrimitive(callee: Core, count: number, hooks: Hooks): [string, PrimName] | undefined {
  return count < 3 ? undefined : Object.entries(CHAINED).find(([name]) => refersTo(callee, name, hooks));
}
