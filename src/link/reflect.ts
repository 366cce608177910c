/**
 * Describes libraries to the `eval` of a module: `rts/internal/eval/registry.sld` is the reader.
 *
 * `(%libraries)` is a thunk that calls `make-reflection`. Each variable, primitive and macro has an index in its
 * first two arguments, the kinds and the values:
 *
 *   kind                                        value
 *   #f                                          that of a constant, or a procedure that calls a primitive
 *   #t                                          a procedure that reads a variable, or assigns its argument
 *   (standard? form (key name . meaning) ...)   #f; these are its rules, frozen
 *
 * A meaning is an index, the name of a core form, #f for none, or #t for whatever the interaction environment
 * has. A table is `#(name meaning ...)`.
 */
import { present } from "../base/assert.js";
import { list, pair, symbol, vector, type Datum } from "../base/datum.js";
import type { Context } from "../expander/context.js";
import { freeze } from "../expander/macros/freeze.js";
import { isSubset, NO_SCOPES } from "../expander/syntax/scopes.js";
import type { Identifier, Meaning } from "../expander/syntax/syntax.js";
import { call, constant, prim, procedure, reference } from "../ir/build-core.js";
import type { Clause, Core, Variable } from "../ir/core.js";
import type { Exports } from "../libraries/imports.js";
import { srfiFeatures } from "../libraries/srfis.js";
import { StandardInstance } from "../libraries/standard.js";
import { findPrimitive } from "../prims/table.js";
import { datumOf, readSource } from "../reader/index.js";
import type { SharedTopLevel } from "./script.js";

const span = undefined;

/** The most operands, beyond those that it needs, that a standard macro may give a variadic primitive. */
const MAX_EXTRA_OPERANDS = 3;

export interface Reflected {
  readonly libraries: ReadonlyMap<string, Exports>;
  readonly report: readonly string[];
  readonly script: SharedTopLevel | undefined;
}

export function reflect(cx: Context, standard: StandardInstance, what: Reflected): Core {
  const indexes = new Map<Meaning, number>();
  const { script } = what;
  // Nothing can assign an import, but a macro may assign a variable of its own library.
  const assignable = new Set<Meaning>();
  for (const [, meaning] of [...(script?.initial ?? []), ...(script?.definitions ?? [])])
    assignable.add(meaning);
  const indexOf = (meaning: Meaning | undefined): Datum => {
    if (meaning === undefined || meaning.kind === "broken") return false;
    if (meaning.kind === "form") return symbol(meaning.name);
    if (!indexes.has(meaning)) indexes.set(meaning, indexes.size);
    return BigInt(present(indexes.get(meaning), "index"));
  };
  const table = (exports: Iterable<readonly [string, Meaning]> = []): Datum =>
    vector([...exports].flatMap(([name, meaning]) => [symbol(name), indexOf(meaning)]));
  const nameOf = (key: string): Datum => datumOf(readSource({ name: "", text: key })[0]);
  const libraries = list([...what.libraries].map(([key, exports]) => pair(nameOf(key), table(exports))));
  const srfis = standard.keys.flatMap((key) =>
    srfiFeatures([key]).map((name) => pair(symbol(name), nameOf(key))),
  );
  const tables = [
    libraries,
    list(what.report.map(nameOf)),
    list(srfis),
    table(script?.initial),
    table(script?.definitions),
  ];
  /** Evaluated code may define or redefine what a script's macro refers to. */
  const isShared = ({ node, scopes }: Identifier): boolean =>
    node.namespace === script?.namespace &&
    !node.definitions
      .candidates(scopes)
      .some((entry) => entry.scopes !== NO_SCOPES && isSubset(entry.scopes, scopes));

  const kinds: Datum[] = [];
  // A macro adds to `indexes` while this loop runs.
  for (const meaning of indexes.keys()) {
    if (meaning.kind !== "macro") {
      kinds.push(meaning.kind === "variable" && !standard.isConstant(meaning.variable));
      continue;
    }
    const { form, identifiers } = freeze(cx, meaning.source());
    const entries = identifiers.map(({ key, id, meaning }) =>
      list([symbol(key), symbol(id.node.text)], isShared(id) || indexOf(meaning)),
    );
    for (const id of identifiers) if (id.meaning) assignable.add(id.meaning);
    kinds.push(list([meaning.standard, form, ...entries]));
  }
  const values = [...indexes.keys()].map((meaning): Core => {
    if (meaning.kind === "primitive") return wrapper(meaning.name);
    if (meaning.kind !== "variable") return constant(false, span);
    const { variable } = meaning;
    return standard.isConstant(variable)
      ? reference(variable, span)
      : accessor(variable, assignable.has(meaning));
  });
  const mirrors = [...(script?.mirrors ?? [])].map(([name, copy]) =>
    prim("%cons", [constant(symbol(name), span), accessor(copy, true)], span),
  );
  const parts = [
    ...[constant(vector(kinds), span), prim("%vector", values, span)],
    ...[...tables.map((datum) => constant(datum, span)), prim("%list", mirrors, span)],
  ];
  return procedure([], call(standard.known("make-reflection"), parts, span), span);
}

function accessor(variable: Variable, assignable: boolean): Core {
  const value = { name: "value" };
  const read: Clause = { params: [], rest: undefined, body: reference(variable, span) };
  const body: Core = { kind: "set", variable, value: reference(value, span), span, defines: true };
  return {
    kind: "lambda",
    clauses: assignable ? [read, { params: [value], rest: undefined, body }] : [read],
    span,
  };
}

function wrapper(name: string): Core {
  const { minArgs, maxArgs } = present(findPrimitive(name), `primitive ${name}`);
  const clauses: Clause[] = [];
  for (let count = minArgs; count <= Math.min(maxArgs, minArgs + MAX_EXTRA_OPERANDS); count++) {
    const params = Array.from({ length: count }, () => ({ name: "operand" }));
    const operands = params.map((param) => reference(param, span));
    clauses.push({ params, rest: undefined, body: prim(name, operands, span) });
  }
  return { kind: "lambda", clauses, span };
}
