/**
 * Describes libraries to the `eval` of a module: `rts/internal/eval/registry.sld` is the reader.
 *
 * `(%libraries)` is a thunk that returns `(make-reflection kinds values libraries report program)`. Each
 * variable, primitive and macro has an index in the first two:
 *
 *   kind                                        value
 *   #f                                          that of a constant, or a procedure that calls a primitive
 *   #t                                          a procedure that reads a variable, or assigns its argument
 *   (standard? form (key name . meaning) ...)   #f; this is a `FrozenMacro`
 *
 * A meaning is an index, the name of a core form, or #f. `libraries` is a list of `(name . table)`, where a
 * table is `#(name meaning ...)`. `report` lists the names of the report's libraries, and `program` is the
 * table of a program without `import`.
 */
import { present } from "../base/assert.js";
import { list, pair, symbol, vector, type Datum } from "../base/datum.js";
import type { Context } from "../expander/context.js";
import { freeze } from "../expander/macros/freeze.js";
import type { Meaning } from "../expander/syntax/syntax.js";
import { call, constant, prim, procedure, reference } from "../ir/build-core.js";
import type { Clause, Core, Variable } from "../ir/core.js";
import type { Exports } from "../libraries/imports.js";
import { StandardInstance } from "../libraries/standard.js";
import { findPrimitive } from "../prims/table.js";
import { datumOf, readSource } from "../reader/index.js";

const span = undefined;

/** The most operands, beyond those that it needs, that a standard macro may give a variadic primitive. */
const MAX_EXTRA_OPERANDS = 3;

export interface Reflected {
  readonly libraries: ReadonlyMap<string, Exports>;
  readonly report: readonly string[];
  readonly program: Exports;
}

export function reflect(cx: Context, standard: StandardInstance, what: Reflected): Core {
  const indexes = new Map<Meaning, number>();
  // Nothing can assign an import, but a macro may assign a variable of its own library.
  const assignable = new Set<Meaning>(what.program.values());
  const indexOf = (meaning: Meaning | undefined): Datum => {
    if (meaning === undefined || meaning.kind === "broken") return false;
    if (meaning.kind === "form") return symbol(meaning.name);
    if (!indexes.has(meaning)) indexes.set(meaning, indexes.size);
    return BigInt(present(indexes.get(meaning), "index"));
  };
  const table = (exports: Exports): Datum =>
    vector([...exports].flatMap(([name, meaning]) => [symbol(name), indexOf(meaning)]));
  const nameOf = (key: string): Datum => datumOf(readSource({ name: "", text: key })[0]);
  const libraries = list([...what.libraries].map(([key, exports]) => pair(nameOf(key), table(exports))));
  const program = table(what.program);

  const kinds: Datum[] = [];
  // A macro adds to `indexes` while this loop runs.
  for (const meaning of indexes.keys()) {
    if (meaning.kind !== "macro") {
      kinds.push(meaning.kind === "variable" && !standard.isConstant(meaning.variable));
      continue;
    }
    const { form, identifiers } = freeze(cx, meaning);
    const entries = identifiers.map((id) => list([symbol(id.key), symbol(id.text)], indexOf(id.meaning)));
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
  const tables = [libraries, list(what.report.map(nameOf)), program].map((datum) => constant(datum, span));
  const parts = [constant(vector(kinds), span), prim("%vector", values, span), ...tables];
  return procedure([], call(standard.known("make-reflection"), parts, span), span);
}

function accessor(variable: Variable, assignable: boolean): Core {
  const value = { name: "value" };
  const read: Clause = { params: [], rest: undefined, body: reference(variable, span) };
  const body: Core = { kind: "set", variable, value: reference(value, span), span };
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
