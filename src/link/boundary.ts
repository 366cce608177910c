/** Decides what kind of host a program is for, joins it to that, and describes what it offers and asks. */
import type { Manifest } from "../abi/manifest.js";
import { TYPED_ENTRY } from "../abi/typed.js";
import type { Context } from "../expander/context.js";
import { reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import type { ModuleInterface, Parameters } from "../ir/interface.js";
import type { KnownName } from "../ir/known.js";
import { assignedIn, forEachNode, variablesIn } from "../ir/walk-core.js";
import type { StandardInstance } from "../libraries/standard.js";
import { WASI } from "../prims/wasi.js";
import { findJsExports } from "./javascript/exports.js";
import { linkJsImports } from "./javascript/imports.js";
import { areScalar, joinToJavaScript } from "./javascript/index.js";
import { Running } from "./running.js";
import { linkTyped } from "./typed.js";

export interface Boundary {
  /** In place of the program's own. */
  readonly bindings: readonly TopLevelBinding[];
  readonly entries: ReadonlyMap<string, Variable>;
  readonly interface: ModuleInterface;
}

const SYSTEM_CALLS = WASI.map(({ name }) => name);
/** The system calls of these are the ones that every program has. */
const ENDINGS: readonly KnownName[] = ["report-uncaught", "send-all!", "all-sent?"];
/** What these raise may be any value, and so takes more than a scalar library has to give it to the host. */
const RAISERS: readonly KnownName[] = ["raise", "raise-continuable"];

/**
 * Needs: `standard` holds all that `unlinked` refers to, through `eval` too.
 * A library with typed exports is for any host, and every other library is for JavaScript.
 */
export function linkBoundary(
  cx: Context,
  standard: StandardInstance,
  unlinked: readonly TopLevelBinding[],
  library: ReadonlyMap<string, Variable> | undefined,
  importsJavaScript: boolean,
): Boundary {
  const { span, bindings: withTyped, ...typed } = linkTyped(cx, standard, unlinked);
  const { jsImports, bindings: withImports } = linkJsImports(standard, withTyped);
  const jsExports = findJsExports(cx, standard, withImports);
  const { bindings: own, declared } = jsExports;
  // Fibers share the event loop in a library for JavaScript, and in a program that so much as imports (schwa js).
  const hasFibers = standard.includes(standard.known("suspend"));
  const sharesEventLoop = hasFibers && span === undefined && (library !== undefined || importsJavaScript);
  const usesJavaScript = sharesEventLoop || standard.includes(standard.known("start-message!"));
  const kind = library ? "library" : "program";
  if (span === undefined && library === undefined && !usesJavaScript)
    return { bindings: own, entries: new Map(), interface: { kind, exports: [], ...typed, wasi: true } };

  const definitions = new Definitions(standard, own);
  if (span !== undefined) {
    if (usesJavaScript || declared.size > 0) {
      const message = "a module with wasm exports is for any host, so it cannot use (schwa js)";
      const hint = "declare what it needs of the host with define-wasm-import";
      cx.error("bad-wasm-declaration", { span }, message, { hint });
    }
    const entries = new Map([[TYPED_ENTRY, standard.known("enter-export")]]);
    standard.need(entries.values());
    const wasi = library === undefined || definitions.usesSystem();
    return { bindings: own, entries, interface: { kind, exports: [], ...typed, wasi } };
  }

  const exports = [...(library ?? [])];
  const isScalar =
    areScalar(exports, jsExports) &&
    typed.typedImports.length === 0 &&
    !definitions.usesSystem() &&
    !definitions.raises();
  const boundary: Manifest["boundary"] = usesJavaScript ? "javascript" : isScalar ? "scalar" : "values";
  const { bindings, entries } = joinToJavaScript(standard, boundary, jsExports, library && exports);
  standard.need([...entries.values(), ...variablesIn(bindings)]);
  return {
    bindings,
    entries,
    interface: {
      kind,
      exports: exports.map(([name, variable]) => ({
        name,
        clauses: definitions.clausesOf(reference(variable, undefined)),
        ...(declared.has(variable) && { signature: declared.get(variable)?.signature }),
      })),
      ...typed,
      wasi: boundary !== "scalar",
      boundary,
      jsImports,
      mayWait: definitions.mayWait(),
    },
  };
}

/** What a program's own code comes to, with the standard definitions that it refers to. */
class Definitions {
  private readonly values: ReadonlyMap<Variable | undefined, Core>;
  private readonly assigned: ReadonlySet<Variable>;

  constructor(
    private readonly standard: StandardInstance,
    private readonly own: readonly TopLevelBinding[],
  ) {
    const all = [...standard.definitions(), ...own];
    this.values = new Map(all.map(({ variable, value }) => [variable, value]));
    this.assigned = assignedIn(all);
  }

  clausesOf(core: Core | undefined, steps = 0): Parameters[] | undefined {
    if (core?.kind === "lambda") {
      return core.clauses.map(({ params, rest }) => ({
        required: params.map(({ name }) => name),
        rest: rest?.name,
      }));
    }
    if (core?.kind === "prim" && /^%(no)?inline$/.test(core.name)) return this.clausesOf(core.args[0], steps);
    const isAlias = core?.kind === "ref" && !this.assigned.has(core.variable) && steps < this.values.size;
    return isAlias ? this.clausesOf(this.values.get(core.variable), steps + 1) : undefined;
  }

  usesSystem(): boolean {
    return this.reaches(variablesIn(this.own), SYSTEM_CALLS, ENDINGS);
  }

  raises(): boolean {
    const used = variablesIn(this.own);
    return RAISERS.some((name) => used.has(this.standard.known(name)));
  }

  /** Whether the top level may await, which it does not by merely defining a procedure that does. */
  mayWait(): boolean {
    const running = new Running();
    for (const binding of this.own) running.pass(binding);
    return this.reaches(running.reached, ["%message/await", this.standard.known("suspend")], []);
  }

  /**
   * Whether code that refers to these variables can come to such a primitive or variable, other than through `barriers`.
   */
  private reaches(
    roots: ReadonlySet<Variable>,
    targets: readonly (string | Variable)[],
    barriers: readonly KnownName[],
  ): boolean {
    const barred = barriers.map((name) => this.standard.known(name));
    const reached = new Set(roots);
    let found = false;
    for (const variable of reached) {
      const value = barred.includes(variable) ? undefined : this.values.get(variable);
      forEachNode(value ? [value] : [], (core) => {
        if (core.kind === "ref") reached.add(core.variable);
        if (core.kind === "ref" || core.kind === "prim")
          found ||= targets.includes(core.kind === "ref" ? core.variable : core.name);
      });
    }
    return found;
  }
}
