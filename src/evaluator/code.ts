/**
 * Writes the core language for rts/internal/evaluator/code.sld:
 *
 *   (quote DATUM)          (local N NAME SITE), and so for `global` and `standard`     (primitive NAME)
 *   (if A B C)             (set! REFERENCE CODE), and so for `define`                  (begin CODE ...)
 *   (call SITE CODE ...)   (lambda NAME ((N ...) REST CODE) ...)     (let (N ...) (CODE ...) CODE), and so for `letrec*`
 *
 * A site is the number of a place in the source, which the evaluator names when it fails there.
 */
import { assertNever } from "../base/assert.js";
import type { Datum } from "../base/datum.js";
import { memo } from "../base/maps.js";
import type { Expander } from "../expander/forms/expressions.js";
import type { Core, Variable } from "../ir/core.js";
import type { StandardInstance } from "../libraries/standard.js";
import type { Handles } from "./handles.js";
import type { Value } from "./wire.js";

export class CodeWriter {
  /** By their numbers. */
  readonly sites: Core[] = [];
  private readonly globals = new Map<Variable, number>();

  constructor(
    private readonly cx: Expander,
    private readonly standard: StandardInstance,
    private readonly handles: Handles,
  ) {}

  numberOf(global: Variable): number {
    return memo(this.globals, global, () => this.globals.size);
  }

  /** The variable that a node reads or assigns. A script's name is looked up when the code runs, as in a REPL. */
  variableAt(core: Core): Variable | undefined {
    const { script } = this.cx;
    const id = script.standardUses.get(core) ?? script.unboundUses.get(core);
    if (id !== undefined) return script.variableNamed(id.node);
    return core.kind === "ref" || core.kind === "set" ? core.variable : undefined;
  }

  /** The code that runs `value`, and gives it to any `defined` variable. `need` is told each free variable. */
  write(defined: Variable | undefined, value: Core, need: (variable: Variable, at: Core) => void): Value {
    const locals = new Map<Variable, number>();
    const bind = (variable: Variable | undefined): Value =>
      variable !== undefined && memo(locals, variable, () => locals.size);
    const site = (core: Core): Value => core.span !== undefined && this.sites.push(core) - 1;
    const reference = (variable: Variable, at: Core): Value => {
      const [local, standard] = [locals.get(variable), this.standard.numberOf(variable)];
      if (local !== undefined) return ["local", local, variable.name, false];
      if (standard !== undefined) return ["standard", standard, variable.name, site(at)];
      need(variable, at);
      return ["global", this.numberOf(variable), variable.name, site(at)];
    };
    const code = (core: Core, name?: Variable): Value => {
      const variable = this.variableAt(core);
      if (variable !== undefined) {
        const assigned = core.kind === "set" ? core.value : core.kind === "begin" ? core.body[0] : undefined;
        return assigned ? ["set!", reference(variable, core), code(assigned)] : reference(variable, core);
      }
      const all = (cores: readonly Core[]): Value[] => cores.map((each) => code(each));
      switch (core.kind) {
        case "ref":
        case "set":
        case "unbound":
          return [
            "global",
            this.numberOf({ name: "" }),
            core.kind === "unbound" ? core.name : "",
            site(core),
          ];
        case "const":
          return ["quote", this.constant(core.value)];
        case "if":
          return ["if", ...all([core.test, core.ifTrue, core.ifFalse])];
        case "begin":
          return ["begin", ...all(core.body)];
        case "lambda": {
          const clauses = core.clauses.map(({ params, rest, body }) => [
            params.map(bind),
            bind(rest),
            code(body),
          ]);
          return ["lambda", name?.name ?? false, ...clauses];
        }
        case "prim":
          return ["call", site(core), ["primitive", core.name], ...all(core.args)];
        case "call": {
          const { callee, args } = core;
          const clause =
            callee.kind === "lambda" && callee.clauses.length === 1 ? callee.clauses[0] : undefined;
          if (clause === undefined || clause.rest !== undefined || clause.params.length !== args.length)
            return ["call", site(core), code(callee), ...all(args)];
          const inits = args.map((arg, i) => code(arg, clause.params[i]));
          return ["let", clause.params.map(bind), inits, code(clause.body)];
        }
        case "letrec":
        case "letrec*": {
          const numbers = core.bindings.map((binding) => bind(binding.variable));
          return [
            "letrec*",
            numbers,
            core.bindings.map((binding) => code(binding.value, binding.variable)),
            code(core.body),
          ];
        }
        default:
          return assertNever(core);
      }
    };
    const body = code(value, defined);
    return defined ? ["define", ["global", this.numberOf(defined), defined.name], body] : body;
  }

  /** A piece of a template crosses as syntax, and data with shared parts as text. */
  private constant(whole: Datum): Value {
    const seen = new Set<Datum>();
    let isShared = false;
    const isNew = (datum: Datum): boolean => {
      isShared ||= seen.has(datum);
      seen.add(datum);
      return !isShared;
    };
    const convert = (datum: Datum): Value => {
      const leaf = this.cx.constants.leaves.get(datum);
      if (leaf !== undefined)
        return { kind: "vector", items: ["leaf", this.handles.value(leaf.syntax, true, leaf.listSpan)] };
      if (typeof datum === "object" && datum.kind === "vector" && datum.tag === undefined)
        return { kind: "vector", items: isNew(datum) ? datum.items.map(convert) : [] };
      const items: Value[] = [];
      let rest = datum;
      for (; typeof rest === "object" && rest.kind === "pair" && isNew(rest); rest = rest.cdr)
        items.push(convert(rest.car));
      return items.length === 0 ? this.handles.atom(rest) : { kind: "dotted", items, tail: convert(rest) };
    };
    const value = convert(whole);
    return isShared ? { kind: "datum", datum: whole } : value;
  }
}
