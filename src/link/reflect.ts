/**
 * Describes libraries to the `eval` of a module: `rts/internal/eval/registry.sld` is the reader.
 *
 * `(%libraries)` is a thunk that calls `make-reflection`. Each variable, primitive and macro has an index in its
 * first two arguments, the kinds and the values:
 *
 *   kind                                        value
 *   #f                                          that of a constant, a procedure that calls a primitive, or
 *                                               the macro that stands for a core form of R6RS
 *   #t                                          a procedure that reads a variable, or assigns its argument
 *   (standard? form (key name . meaning) ...)   #f; these are its rules, frozen
 *   plain, variable or value                    a thunk for a pair of a transformer and its keyword
 *   a table                                     #f; these are the exports of a module
 *
 * A meaning is an index, the name of a core form, #f for none, or #t for whatever the interaction environment
 * has. A table is `#(name meaning ...)`.
 */
import { present } from "../base/assert.js";
import { list, pair, symbol, vector, type Datum } from "../base/datum.js";
import { memo } from "../base/maps.js";
import type { Context } from "../expander/context.js";
import { freeze } from "../expander/macros/freeze.js";
import type { Property } from "../expander/macros/properties.js";
import { isSubset, NO_SCOPES } from "../expander/syntax/scopes.js";
import {
  syntaxOf,
  type Identifier,
  type Meaning,
  type Namespace,
  type Procedural,
  type Syntax,
} from "../expander/syntax/syntax.js";
import { call, constant, prim, procedure, reference } from "../ir/build-core.js";
import type { Clause, Core, TopLevelBinding, Variable } from "../ir/core.js";
import { CALLED_BY_FORMS, FORMS_AS_MACROS, SYNTAX_LIBRARY } from "../ir/known.js";
import { forEachNode } from "../ir/walk-core.js";
import type { Exports } from "../libraries/imports.js";
import { srfiFeatures } from "../libraries/srfis.js";
import type { StandardInstance } from "../libraries/standard.js";
import { findPrimitive, type PrimName } from "../prims/table.js";
import { datumOf, readSource } from "../reader/index.js";
import type { SharedTopLevel } from "./script.js";

const span = undefined;

/** The most operands, beyond those that it needs, that a standard macro may give a variadic primitive. */
const MAX_EXTRA_OPERANDS = 3;

export interface Reflected {
  readonly libraries: ReadonlyMap<string, Exports>;
  readonly report: readonly string[];
  /** The libraries whose names are in the interaction environment. */
  readonly interactive: readonly string[];
  readonly script: SharedTopLevel | undefined;
  /** The program's own, whose templates a macro may put in evaluated code. */
  readonly code: readonly TopLevelBinding[];
  /** The compiler's evaluator is sent code that names standard variables by their numbers. */
  readonly isEvaluator: boolean;
}

export const reflect = (cx: Context, standard: StandardInstance, what: Reflected): Core =>
  new Reflection(cx, standard, what).thunk();

const nameOf = (key: string): Datum => datumOf(readSource({ name: "", text: key })[0]);

class Reflection {
  private readonly indexes = new Map<Meaning, number>();
  private readonly kinds: Datum[] = [];
  private readonly transformers = new Map<Meaning, Core>();
  private readonly properties: Core[] = [];
  /** Nothing can assign an import, but a macro may assign a variable of its own library. */
  private readonly assignable = new Set<Meaning>();
  /** What each identifier of a template means, by its number, and the tables of their namespaces. */
  private readonly constants: Datum[] = [];
  private readonly namespaces = new Map<Namespace, { index: bigint; table: Datum }>();

  constructor(
    private readonly cx: Context,
    private readonly standard: StandardInstance,
    private readonly what: Reflected,
  ) {}

  thunk(): Core {
    const { standard, what } = this;
    const { script } = what;
    for (const [, meaning] of [...(script?.initial ?? []), ...(script?.definitions ?? [])])
      this.assignable.add(meaning);
    const srfis = standard.keys.flatMap((key) =>
      srfiFeatures([key]).map((name) => pair(symbol(name), nameOf(key))),
    );
    const tables = [
      list([...what.libraries].map(([key, exports]) => pair(nameOf(key), this.table(exports)))),
      ...[what.report, what.interactive].map((keys) => list(keys.map(nameOf))),
      list(srfis),
      this.table(script?.initial),
      this.table(script?.definitions),
    ];
    if (what.isEvaluator) {
      for (const name of Object.values(CALLED_BY_FORMS).flat())
        this.indexOf({ kind: "variable", variable: standard.known(name) });
    }
    this.describeMeanings();
    const isProcedural = this.hasProceduralMacros();
    if (isProcedural) {
      for (const { value } of what.code) this.describeTemplates(value);
      this.describeMeanings();
    }
    tables.push(
      vector(Array.from(this.constants, (entry) => entry ?? false)),
      vector([...this.namespaces.values()].map(({ table }) => table)),
      list(what.isEvaluator ? this.builtIns() : []),
    );
    const mirrors = [...(script?.mirrors ?? [])].map(([name, copy]) =>
      prim("%cons", [constant(symbol(name), span), accessor(copy, true)], span),
    );
    const parts = [
      constant(vector(this.kinds), span),
      prim(
        "%vector",
        [...this.indexes.keys()].map((meaning) => this.valueOf(meaning)),
        span,
      ),
      ...tables.map((datum) => constant(datum, span)),
      prim("%list", mirrors, span),
      prim("%list", this.properties, span),
      isProcedural ? reference(standard.known("handle-procedural"), span) : constant(false, span),
    ];
    return procedure([], call(standard.known("make-reflection"), parts, span), span);
  }

  private indexOf(meaning: Meaning | undefined): Datum {
    if (meaning === undefined || ["broken", "pattern"].includes(meaning.kind)) return false;
    return meaning.kind === "form" && !(meaning.name in FORMS_AS_MACROS)
      ? symbol(meaning.name)
      : BigInt(memo(this.indexes, meaning, () => this.indexes.size));
  }

  private table(exports: Iterable<readonly [string, Meaning]> = []): Datum {
    return vector([...exports].flatMap(([name, meaning]) => [symbol(name), this.indexOf(meaning)]));
  }

  /** What an identifier in a macro refers to. Evaluated code may define or redefine a name of the script. */
  private referent({ node, scopes }: Identifier, meaning: Meaning | undefined): Datum {
    if (meaning !== undefined) this.assignable.add(meaning);
    const isPrivate = node.definitions
      .candidates(scopes)
      .some((entry) => entry.scopes !== NO_SCOPES && isSubset(entry.scopes, scopes));
    return (node.namespace === this.what.script?.namespace && !isPrivate) || this.indexOf(meaning);
  }

  /** Gives a kind to each meaning that has none yet. A macro adds more meanings as it goes. */
  private describeMeanings(): void {
    for (const [meaning, index] of this.indexes) {
      if (index < this.kinds.length) continue;
      for (const property of this.cx.properties.all.get(meaning) ?? [])
        this.describeProperty(meaning, property);
      if (meaning.kind === "module")
        this.kinds.push(this.table(meaning.exports.map(([id, exported]) => [id.node.text, exported])));
      else if (meaning.kind !== "macro")
        this.kinds.push(meaning.kind === "variable" && !this.standard.isConstant(meaning.variable));
      else if (typeof meaning.source === "object") this.kinds.push(this.procedural(meaning, meaning.source));
      else this.kinds.push(pair(meaning.standard, this.rules(meaning.source())));
    }
  }

  private rules(source: Syntax): Datum {
    const { form, identifiers } = freeze(this.cx, source);
    const entries = identifiers.map(({ key, id, meaning }) =>
      list([symbol(key), symbol(id.node.text)], this.referent(id, meaning)),
    );
    return list([form, ...entries]);
  }

  /** The transformer is compiled with the program. */
  private procedural(macro: Meaning, { code, keyword, kind }: Procedural): Datum {
    const args = [constant(this.cx.constants.leaf(keyword), span), prim("%vector", [], span)];
    const written = call(this.standard.known("fill-syntax"), args, span);
    const parts = prim("%cons", [this.compiled(code, keyword), written], span);
    this.describeTemplates(parts);
    this.transformers.set(macro, procedure([], parts, span));
    return symbol(kind);
  }

  private describeProperty(meaning: Meaning, { key, scopes, code }: Property): void {
    if (scopes !== NO_SCOPES) return;
    const value = procedure([], this.compiled(code), span);
    this.describeTemplates(value);
    this.properties.push(
      prim("%cons", [constant(pair(this.indexOf(meaning), this.indexOf(key)), span), value], span),
    );
  }

  /** Code that holds an object of the compiler's evaluator cannot run later, so to `eval` it is not defined. */
  private compiled(code: Core, keyword?: Identifier): Core {
    const holdsObject = [...constantsIn(code)].some((datum) => this.cx.objects.has(datum));
    if (holdsObject) return { kind: "unbound", name: keyword?.node.text ?? "property", span };
    return this.what.script?.share(code) ?? code;
  }

  private describeTemplates(code: Core): void {
    const { cx } = this;
    for (const datum of constantsIn(code)) {
      const leaf = cx.constants.leaves.get(datum);
      for (const [number, id] of leaf?.identifiers ?? [])
        this.constants[number] = pair(
          this.referent(id, cx.resolveAt(id, cx.formCount)),
          this.namespaceOf(id),
        );
    }
  }

  /** A transformer may make up any name beside an identifier, so `eval` has all of its namespace. */
  private namespaceOf({ node: { namespace }, span: place }: Identifier): Datum {
    const { cx, namespaces } = this;
    const meanings = (): [string, Meaning][] =>
      [...new Set([...namespace.imports.keys(), ...namespace.names.keys()])].flatMap((text) => {
        const meaning = cx.resolveAt(syntaxOf(namespace.name(text), place), cx.formCount);
        if (meaning !== undefined) this.assignable.add(meaning);
        return meaning === undefined ? [] : [[text, meaning]];
      });
    return memo(namespaces, namespace, () => ({
      index: BigInt(namespaces.size),
      table: namespace === this.what.script?.namespace || this.table(meanings()),
    })).index;
  }

  private hasProceduralMacros(): boolean {
    const exports = [...this.what.libraries.values()].flatMap((library) => [...library.values()]);
    const own = new Set(this.standard.library(SYNTAX_LIBRARY)?.values());
    const isSign = (meaning: Meaning): boolean =>
      own.has(meaning) && (meaning.kind !== "form" || !["_", "..."].includes(meaning.name));
    return this.transformers.size > 0 || [...exports, ...this.indexes.keys()].some(isSign);
  }

  private builtIns(): Datum[] {
    return [...this.indexes].flatMap(([meaning, index]) => {
      if (meaning.kind === "primitive") return pair(symbol(meaning.name), BigInt(index));
      const number = meaning.kind === "variable" ? this.standard.numberOf(meaning.variable) : undefined;
      return number === undefined ? [] : pair(BigInt(number), BigInt(index));
    });
  }

  private valueOf(meaning: Meaning): Core {
    if (meaning.kind === "primitive") return wrapper(meaning.name);
    if (meaning.kind === "form")
      return reference(
        this.standard.known(FORMS_AS_MACROS[meaning.name as keyof typeof FORMS_AS_MACROS]),
        span,
      );
    if (meaning.kind !== "variable") return this.transformers.get(meaning) ?? constant(false, span);
    const { variable } = meaning;
    return this.standard.isConstant(variable)
      ? reference(variable, span)
      : accessor(variable, this.assignable.has(meaning));
  }
}

/** With all their parts. */
function constantsIn(code: Core): Set<Datum> {
  const found = new Set<Datum>();
  forEachNode([code], (core) => core.kind === "const" && found.add(core.value));
  for (const datum of found) {
    if (typeof datum !== "object") continue;
    for (const part of datum.kind === "pair"
      ? [datum.car, datum.cdr]
      : datum.kind === "vector"
        ? datum.items
        : [])
      found.add(part);
  }
  return found;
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

function wrapper(name: PrimName): Core {
  const { minArgs, maxArgs } = present(findPrimitive(name), `primitive ${name}`);
  const clauses: Clause[] = [];
  for (let count = minArgs; count <= Math.min(maxArgs, minArgs + MAX_EXTRA_OPERANDS); count++) {
    const params = Array.from({ length: count }, () => ({ name: "operand" }));
    const operands = params.map((param) => reference(param, span));
    clauses.push({ params, rest: undefined, body: prim(name, operands, span) });
  }
  return { kind: "lambda", clauses, span };
}
