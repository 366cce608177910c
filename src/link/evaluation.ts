/** Works out which libraries the `eval` of a program can reach, and puts only those in its module. */
import type { Datum } from "../base/datum.js";
import type { Span } from "../base/span.js";
import { writeDatum } from "../base/write.js";
import { NO_SCOPES } from "../expander/syntax/scopes.js";
import { fromForm, Namespace, type Meaning } from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import type { KnownName } from "../ir/known.js";
import { forEachNode, variablesIn } from "../ir/walk-core.js";
import { asLibraryName, IMPORT_OPERATORS, type Exports, type LibraryName } from "../libraries/imports.js";
import { isInternal, REPORT_LIBRARIES } from "../libraries/libraries.js";
import { Program } from "../libraries/program.js";
import { readSource } from "../reader/index.js";
import { reflect } from "./reflect.js";

/** The procedures through which a program can reach `eval`. */
const WAYS_IN: readonly KnownName[] = [
  ...(["eval", "load", "environment", "interaction-environment"] as const),
  ...(["scheme-report-environment", "null-environment", "test-read-eval-string"] as const),
];

export class Evaluation {
  private readonly procedures: ReadonlyMap<Variable, KnownName>;
  /** Those that are used in a way that the compiler cannot follow. */
  private readonly open = new Set<KnownName>();
  /** The libraries that calls of `environment` name literally. */
  private readonly named = new Set<string>();

  constructor(
    private readonly libraries: Program,
    private readonly namespace: Namespace,
  ) {
    this.procedures = new Map(WAYS_IN.map((name) => [libraries.known(name), name]));
  }

  /** Looks at how the program uses `eval`, and instantiates the libraries that it names. */
  survey(main: readonly TopLevelBinding[]): void {
    const { bindings } = this.libraries;
    for (let batch = [...bindings, ...main]; batch.length > 0;) {
      const surveyed = bindings.length;
      const followed = new Set<Core>();
      const values = batch.map(({ value }) => value);
      forEachNode(values, (core) => {
        if (core.kind === "call" && this.follow(core.callee, core.args)) followed.add(core.callee);
        const name = core.kind === "ref" ? this.procedures.get(core.variable) : undefined;
        if (name !== undefined && !followed.has(core)) this.open.add(name);
      });
      batch = bindings.slice(surveyed);
    }
  }

  private follow(callee: Core, args: readonly Core[]): boolean {
    const name = callee.kind === "ref" ? this.procedures.get(callee.variable) : undefined;
    if (name === "eval") return args.length === 2;
    if (name !== "environment") return false;
    for (const arg of args) {
      const library = arg.kind === "const" && arg.span ? libraryOf(arg.value, arg.span) : undefined;
      // A library that is missing is an error at run time, where the program may catch it.
      if (library === undefined || !this.libraries.hasLibrary(library.syntax)) continue;
      this.named.add(library.key);
      this.libraries.cx.attempt(() => this.libraries.load(library));
    }
    return args.every(({ kind }) => kind === "const");
  }

  /** Whether the program has no `import`, and so has the interaction environment as its own top level. */
  get sharesTopLevel(): boolean {
    return (
      this.namespace.kind === "script" &&
      (["eval", "load", "interaction-environment"] as const).some((name) => this.open.has(name))
    );
  }

  /** Defines `(%libraries)`, from the instantiated libraries and any `others` of the package. */
  link(instantiated: ReadonlyMap<string, Exports | undefined>, others: readonly string[]): void {
    const { standard } = this.libraries;
    const exportsOf = (key: string): Exports | undefined => instantiated.get(key) ?? standard.library(key);
    const { cx } = this.libraries;
    const describe = (keys: readonly string[], report: readonly string[]): Core => {
      const libraries = new Map<string, Exports>();
      for (const key of keys) {
        const exports = isInternal(key) ? undefined : exportsOf(key);
        if (exports !== undefined) libraries.set(key, exports);
      }
      const program = this.sharesTopLevel ? this.topLevel() : new Map<string, Meaning>();
      return reflect(cx, standard, { libraries, report, program });
    };
    const uses = (value: Core): Set<Variable> =>
      variablesIn([{ variable: undefined, value, standard: true }]);

    let value = this.open.size === 0 && others.length === 0 ? describe([...this.named], []) : undefined;
    // Code that can itself call `eval` or `environment` can name anything.
    if (value === undefined || [...uses(value)].some((variable) => this.procedures.has(variable))) {
      const report = REPORT_LIBRARIES.filter((key) => standard.library(key) !== undefined);
      value = describe([...report, ...instantiated.keys(), ...others], report);
    }
    standard.link("%libraries", value);
    standard.need(uses(value));
  }

  private topLevel(): Exports {
    const definitions = new Map<string, Meaning>();
    // Only what an `import` names has a span. The rest is in the interaction environment anyway.
    for (const [text, { meaning, span }] of this.namespace.imports) if (span) definitions.set(text, meaning);
    for (const [text, name] of this.namespace.names) {
      const entry = name.definitions.findLast(({ scopes }) => scopes === NO_SCOPES);
      if (entry !== undefined) definitions.set(text, entry.meaning);
    }
    return definitions;
  }
}

/** The library at the heart of an import set. */
function libraryOf(set: Datum, span: Span): LibraryName | undefined {
  const seen = new Set<Datum>();
  let name = set;
  while (typeof name === "object" && name.kind === "pair" && !seen.has(name)) {
    seen.add(name);
    const { car, cdr } = name;
    const inner = typeof cdr === "object" && cdr.kind === "pair" ? cdr.car : false;
    const isModifier =
      typeof car === "object" && car.kind === "symbol" && IMPORT_OPERATORS.includes(car.name);
    if (isModifier && typeof inner === "object" && inner.kind === "pair") {
      name = inner;
      continue;
    }
    const [form] = readSource({ name: span.source.name, text: writeDatum(name) });
    return asLibraryName({ ...fromForm(form, new Namespace("closed")), span });
  }
  return undefined;
}
