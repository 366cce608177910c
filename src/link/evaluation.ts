/** Works out which libraries the `eval` of a program can reach, and puts only those in its module. */
import { Namespace, type Meaning } from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import {
  isR6rsLibrary,
  LIBRARIES_WITH_JAVASCRIPT,
  SICP_LIBRARY,
  SYNTAX_LIBRARY,
  type KnownName,
} from "../ir/known.js";
import { forEachNode, variablesIn } from "../ir/walk-core.js";
import type { Exports } from "../libraries/imports.js";
import { isInternal, REPORT_LIBRARIES } from "../libraries/libraries.js";
import { Program } from "../libraries/program.js";
import { libraryOfSet, Quoted } from "./quoted.js";
import { reflect } from "./reflect.js";
import { Running } from "./running.js";
import type { SharedTopLevel } from "./script.js";

/** The procedures through which a program can reach `eval`. */
const WAYS_IN: readonly KnownName[] = [
  ...(["eval", "load", "environment", "interaction-environment"] as const),
  ...(["scheme-report-environment", "null-environment", "test-read-eval-string"] as const),
];

const SYMBOL_MAKERS: readonly KnownName[] = ["read", "string->symbol"];
const WAYS_TO_OTHER_SYMBOLS = new Set([...SYMBOL_MAKERS, "load", "include", "include-ci", "import"]);

export class Evaluation {
  private readonly procedures: ReadonlyMap<Variable, KnownName>;
  /** Those that are used in a way that the compiler cannot follow. */
  private readonly open = new Set<KnownName>();
  /** The libraries that calls of `environment` name literally. */
  private readonly named = new Set<string>();
  private readonly quoted = new Quoted();

  constructor(
    private readonly libraries: Program,
    private readonly namespace: Namespace,
  ) {
    this.procedures = new Map(WAYS_IN.map((name) => [libraries.known(name), name]));
  }

  /** Looks at how the program uses `eval`, and instantiates the libraries that it names. */
  survey(main: readonly TopLevelBinding[]): void {
    const { bindings } = this.libraries;
    this.surveyFallbacks(main);
    for (let batch = [...bindings, ...main]; batch.length > 0;) {
      const surveyed = bindings.length;
      const followed = new Set<Core>();
      const values = batch.map(({ value }) => value);
      forEachNode(values, (core) => {
        if (core.kind === "call" && this.follow(core.callee, core.args)) followed.add(core.callee);
        const name = core.kind === "ref" ? this.procedures.get(core.variable) : undefined;
        if (name !== undefined && !followed.has(core)) this.open.add(name);
      });
      if (this.open.size > 0) this.surveyConstants([...bindings, ...main]);
      batch = bindings.slice(surveyed);
    }
  }

  /** A script may use the standard `eval` before it defines its own. */
  private surveyFallbacks(main: readonly TopLevelBinding[]): void {
    if (!main.some(({ fallback }) => fallback && this.procedures.has(fallback))) return;
    const running = new Running();
    for (const binding of main) {
      running.pass(binding);
      const { variable, fallback } = binding;
      const name = fallback && this.procedures.get(fallback);
      if (name && variable && running.reached.has(variable)) this.open.add(name);
    }
  }

  private follow(callee: Core, args: readonly Core[]): boolean {
    const name = callee.kind === "ref" ? this.procedures.get(callee.variable) : undefined;
    if (name === "eval") return args.length === 2;
    if (name !== "environment") return false;
    for (const arg of args) {
      const library = arg.kind === "const" && arg.span ? libraryOfSet(arg.value, arg.span) : undefined;
      // A library that is missing is an error at run time, where the program may catch it.
      if (library === undefined || !this.libraries.has(library)) continue;
      this.named.add(this.libraries.resolve(library).key);
      this.libraries.cx.attempt(() => this.libraries.load(library));
    }
    return args.every(({ kind }) => kind === "const");
  }

  /** Where a computed name may be imported, any that the program quotes is taken to be meant. */
  private surveyConstants(bindings: readonly TopLevelBinding[]): void {
    const { libraries, quoted } = this;
    const values = bindings.map(({ value }) => value);
    forEachNode(values, (core) => core.kind === "const" && core.span && quoted.add(core.value, core.span));
    if (!this.open.has("environment") && !["environment", "import"].some((name) => quoted.symbols.has(name)))
      return;
    // The list may be only data, so it is no mistake if a file of that name is not a sound library.
    for (const name of quoted.names.values())
      if (libraries.has(name)) libraries.cx.tentatively(() => libraries.load(name));
  }

  get loadsAtRunTime(): boolean {
    return this.open.has("load");
  }

  /** Whether the program has no `import`, and so has the interaction environment as its own top level. */
  get sharesTopLevel(): boolean {
    return (
      this.namespace.kind === "script" &&
      (["eval", "load", "interaction-environment"] as const).some((name) => this.open.has(name))
    );
  }

  /** Whether evaluated code seems able to define this name. */
  mayDefine(name: string): boolean {
    return this.loadsAtRunTime || this.quoted.symbols.has(name);
  }

  /**
   * Tells whether evaluated code can give a standard name of the script another value, which slows every use of it.
   * Unless the program reads or makes symbols, that code has only those which the program quotes.
   */
  redefinable(main: readonly TopLevelBinding[]): (name: string) => boolean {
    const { libraries, namespace } = this;
    const { symbols } = this.quoted;
    const used = variablesIn(main);
    const isScriptMacro = (text: string): boolean =>
      namespace.names.get(text)?.definitions.all.some(({ meaning }) => meaning.kind !== "variable") ?? false;
    const hasOtherSymbols =
      this.loadsAtRunTime ||
      [...libraries.loaded.keys()].some((key) => key !== SICP_LIBRARY) ||
      SYMBOL_MAKERS.some((name) => used.has(libraries.known(name))) ||
      [...symbols].some((text) => WAYS_TO_OTHER_SYMBOLS.has(text) || isScriptMacro(text));
    const defines = [...symbols].some((text) => text.startsWith("define") || text === "set!");
    return (name) => hasOtherSymbols || (defines && symbols.has(name));
  }

  /** Defines `(%libraries)`, for a program whose own code is `code`. */
  link(
    instantiated: ReadonlyMap<string, Exports | undefined>,
    code: readonly TopLevelBinding[],
    script: SharedTopLevel | undefined,
    role: "repl" | "evaluator" | undefined,
  ): void {
    const { standard, cx } = this.libraries;
    const isEvaluator = role === "evaluator";
    const isAllowed = (key: string): boolean => !isEvaluator || !LIBRARIES_WITH_JAVASCRIPT.includes(key);
    const others = role === undefined ? [] : this.libraries.publicKeys().filter(isAllowed);
    const exportsOf = (key: string): Exports | undefined => instantiated.get(key) ?? standard.library(key);
    const describe = (keys: readonly string[], report: readonly string[]): Core => {
      const libraries = new Map<string, Exports>();
      for (const key of keys) {
        const exports = isInternal(key) ? undefined : exportsOf(key);
        if (exports !== undefined) libraries.set(key, exports);
      }
      const interactive = report.length > 0 ? [...report, SYNTAX_LIBRARY] : [];
      return reflect(cx, standard, { libraries, report, interactive, script, code, isEvaluator });
    };
    const uses = (value: Core): Set<Variable> =>
      variablesIn([{ variable: undefined, value, standard: true }]);

    let value = this.open.size === 0 && others.length === 0 ? describe([...this.named], []) : undefined;
    // Code that can itself call `eval` or `environment` can name anything.
    if (value === undefined || [...uses(value)].some((variable) => this.procedures.has(variable))) {
      value = describe(
        [...REPORT_LIBRARIES, SYNTAX_LIBRARY, ...this.adoptedByReport(), ...instantiated.keys(), ...others],
        REPORT_LIBRARIES,
      );
    }
    standard.link("%libraries", value);
    standard.need(uses(value));
  }

  /** The libraries, such as `(srfi 9)`, that cost nothing because the report's have all their exports. */
  private adoptedByReport(): string[] {
    const meaningsOf = (key: string): Meaning[] => [
      ...(this.libraries.standard.library(key)?.values() ?? []),
    ];
    const meanings = new Set(REPORT_LIBRARIES.flatMap(meaningsOf));
    return this.libraries
      .publicKeys()
      .filter((key) => !isR6rsLibrary(key) && meaningsOf(key).every((meaning) => meanings.has(meaning)));
  }
}
