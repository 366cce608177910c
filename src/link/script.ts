/**
 * Settles what a script means by the names that it uses but does not define, and lets it share its top level
 * with `eval` and `load`.
 */
import { symbol } from "../base/datum.js";
import { NO_SCOPES } from "../expander/syntax/scopes.js";
import { Namespace, syntaxOf, type Meaning } from "../expander/syntax/syntax.js";
import { call, constant, prim, procedure, reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { rewriteBindings, rewriteCore, type Replace } from "../ir/walk-core.js";
import type { Exports } from "../libraries/imports.js";
import type { MainFile, Program } from "../libraries/program.js";

/** A script's top level, as the interaction environment is to have it. */
export interface SharedTopLevel {
  readonly namespace: Namespace;
  /** What its names mean before any of it has run. */
  readonly initial: Exports;
  /** Its definitions, in the order in which they take effect. */
  readonly definitions: readonly (readonly [string, Meaning])[];
  /** The copies through which it reads standard variables, which must follow when `eval` redefines those. */
  readonly mirrors: ReadonlyMap<string, Variable>;
  /** Makes the code of one of its transformers share the top level too. */
  readonly share: (code: Core) => Core;
}

/** Gives the script a copy of each standard variable that it assigns. */
export function linkScript(program: Program, main: readonly TopLevelBinding[]): readonly TopLevelBinding[] {
  return program.cx.script.copies.size === 0 ? main : redirect(program, main, false);
}

/** As `linkScript`, for one whose top level evaluated code shares. */
export function shareScript(
  program: Program,
  main: MainFile,
  isRedefinable: (name: string) => boolean,
): { bindings: readonly TopLevelBinding[]; shared: SharedTopLevel } {
  const { cx } = program;
  const { namespace } = main;
  const { standardUses, copies } = cx.script;
  const initial = new Map<string, Meaning>();
  // Only what an `import` names has a span. The rest is in the interaction environment anyway.
  for (const [text, { meaning, span }] of namespace.imports) if (span) initial.set(text, meaning);
  const entries = [...namespace.names.values()].flatMap((name) =>
    name.definitions.exactly(NO_SCOPES).map((entry) => ({ ...entry, name })),
  );
  entries.sort((a, b) => a.time - b.time);
  for (const { name, span, meaning } of entries)
    if (cx.resolveAt(syntaxOf(name, span), 0) === meaning) initial.set(name.text, meaning);
  for (const [{ text }, { copy }] of copies) initial.set(text, { kind: "variable", variable: copy });

  const assigned = new Set(copies.keys());
  const mirrors = new Map<string, Variable>();
  for (const [core, { node: name }] of standardUses) {
    if (core.kind === "ref" && !assigned.has(name) && isRedefinable(name.text))
      mirrors.set(name.text, cx.script.copyOf(name, core.variable));
  }

  let revealed = 0;
  const announced = main.bindings.flatMap((binding): TopLevelBinding[] => {
    const before = revealed;
    if (binding.value.kind === "lambda") return [binding];
    while (revealed < entries.length && entries[revealed].time < binding.time) revealed++;
    if (revealed === before) return [binding];
    const value = call(
      program.known("reveal-definitions!"),
      [constant(BigInt(revealed), undefined)],
      undefined,
    );
    return [{ variable: undefined, value, standard: false }, binding];
  });
  const definitions = entries.map(({ name, meaning }) => [name.text, meaning] as const);
  return {
    bindings: redirect(program, announced, true),
    shared: {
      namespace,
      initial,
      definitions,
      mirrors,
      share: (code) => rewriteCore(code, redirection(program, true)),
    },
  };
}

function redirect(program: Program, main: readonly TopLevelBinding[], isShared: boolean): TopLevelBinding[] {
  const definitions = [...program.cx.script.copies.values()].map(({ copy, original }) => ({
    variable: copy,
    value: reference(original, undefined),
    standard: false,
  }));
  return [...definitions, ...rewriteBindings(main, redirection(program, isShared))];
}

function redirection(program: Program, isShared: boolean): Replace {
  const { standardUses, copies, unboundUses } = program.cx.script;
  const copyAt = (core: Core): { copy: Variable; original: Variable } | undefined => {
    const id = standardUses.get(core);
    return id && copies.get(id.node);
  };
  const isInlined = (variable: Variable): boolean => {
    const definition = program.standard.definitionOf(variable);
    return definition?.kind === "prim" && definition.name === "%inline";
  };
  return (before, core) => {
    const { span } = core;
    if (before.kind === "ref") {
      const copy = copyAt(before)?.copy;
      return copy && reference(copy, span);
    }
    if (before.kind === "call" && core.kind === "call") {
      const callee = isShared ? copyAt(before.callee) : undefined;
      return callee && isInlined(callee.original) ? guessCallee(core, callee.original) : undefined;
    }
    const unbound = isShared ? unboundUses.get(before) : undefined;
    if (unbound === undefined) return undefined;
    const name = constant(symbol(unbound.node.text), span);
    return core.kind === "begin"
      ? call(program.known("interaction-set!"), [name, core.body[0]], span)
      : call(program.known("interaction-ref"), [name], span);
  };
}

/** Keeps a call of `car` or `+` inline for as long as the name has its standard value. */
function guessCallee({ callee, args, span }: Core & { kind: "call" }, standard: Variable): Core {
  const params = args.map(() => ({ name: "operand" }));
  const operands = (): Core[] => params.map((param) => reference(param, span));
  const choice: Core = {
    kind: "if",
    test: prim("%eq?", [callee, reference(standard, span)], span),
    ifTrue: { kind: "call", callee: reference(standard, span), args: operands(), span, guessed: true },
    ifFalse: { kind: "call", callee: { ...callee }, args: operands(), span },
    span,
  };
  return { kind: "call", callee: procedure(params, choice, span), args, span };
}
