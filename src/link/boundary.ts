/** Adds to a program what joins it to its host: the entries, and the code before and after its top level. */
import { ENTER_EXPORT } from "../abi/messages.js";
import { TYPED_ENTRY } from "../abi/typed.js";
import { string } from "../base/datum.js";
import type { Context } from "../expander/context.js";
import { call, constant, reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import type { ModuleInterface, Parameters } from "../ir/interface.js";
import type { KnownName } from "../ir/known.js";
import { assignedIn, forEachNode, variablesIn } from "../ir/walk-core.js";
import type { StandardInstance } from "../libraries/standard.js";
import { WASI } from "../prims/wasi.js";
import { linkTyped } from "./typed.js";

export interface Boundary {
  /** In place of the program's own. */
  readonly bindings: readonly TopLevelBinding[];
  readonly entries: ReadonlyMap<string, Variable>;
  readonly interface: ModuleInterface;
}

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
  const calling = (name: KnownName, args: Core[] = []): TopLevelBinding => ({
    variable: undefined,
    value: call(standard.known(name), args, undefined),
    standard: false,
  });

  const { span, bindings: own, ...typed } = linkTyped(cx, standard, unlinked);
  const hasFibers = standard.includes(standard.known("suspend"));
  // For fibers to share the event loop, it is enough to import (schwa js).
  const usesJavaScript = standard.includes(standard.known("start-message!")) || (hasFibers && importsJavaScript);
  if (span !== undefined && usesJavaScript) {
    cx.error(
      "bad-wasm-declaration",
      { span },
      "a module with wasm exports is for any host, so it cannot use (schwa js)",
      {
        hint: "declare what it needs of the host with define-wasm-import",
      },
    );
  }

  const exports = span === undefined ? [...(library ?? [])] : [];
  const entries = new Map<string, Variable>();
  let bindings = own;
  if (span !== undefined) {
    entries.set(TYPED_ENTRY, standard.known("enter-export"));
  } else if (library !== undefined || usesJavaScript) {
    entries.set(ENTER_EXPORT, standard.known("enter"));
    const args = exports.flatMap(([name, variable]) => [
      constant(string(name), undefined),
      reference(variable, undefined),
    ]);
    const ifFibers = (name: KnownName): TopLevelBinding[] => (hasFibers ? [calling(name)] : []);
    bindings = library
      ? [calling("begin-library"), ...ifFibers("share-event-loop!"), ...own, calling("end-library", args)]
      : [...ifFibers("share-event-loop!"), ...own, ...ifFibers("end-fibers!"), calling("end-program")];
  }
  if (entries.size > 0) standard.need([...entries.values(), ...variablesIn(bindings)]);

  const all = exports.length > 0 || span !== undefined ? [...standard.definitions(), ...own] : [];
  const values = new Map(all.map(({ variable, value }) => [variable, value]));
  const assigned = assignedIn(all);
  const clausesOf = (core: Core | undefined, steps = 0): Parameters[] | undefined => {
    if (core?.kind === "lambda") {
      return core.clauses.map(({ params, rest }) => ({
        required: params.map(({ name }) => name),
        rest: rest?.name,
      }));
    }
    if (core?.kind === "prim" && /^%(no)?inline$/.test(core.name)) return clausesOf(core.args[0], steps);
    const isAlias = core?.kind === "ref" && !assigned.has(core.variable) && steps < values.size;
    return isAlias ? clausesOf(values.get(core.variable), steps + 1) : undefined;
  };
  const endings = [
    standard.known("report-uncaught"),
    standard.known("send-all!"),
    standard.known("all-sent?"),
  ];
  return {
    bindings,
    entries,
    interface: {
      kind: library ? "library" : "program",
      exports: exports.map(([name, variable]) => ({
        name,
        clauses: clausesOf(reference(variable, undefined)),
      })),
      ...typed,
      wasi: library === undefined || span === undefined || usesSystem(own, values, endings),
    },
  };
}

/** Whether the program can make a system call other than through `endings`, which every program has. */
function usesSystem(
  own: readonly TopLevelBinding[],
  values: ReadonlyMap<Variable | undefined, Core>,
  endings: readonly Variable[],
): boolean {
  const systemCalls = new Set(WASI.map(({ name }) => name));
  const reached = variablesIn(own);
  let found = false;
  for (const variable of reached) {
    const value = endings.includes(variable) ? undefined : values.get(variable);
    forEachNode(value ? [value] : [], (core) => {
      if (core.kind === "ref") reached.add(core.variable);
      found ||= core.kind === "prim" && systemCalls.has(core.name);
    });
  }
  return found;
}
