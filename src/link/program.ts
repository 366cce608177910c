/**
 * Makes one program of a main file and its libraries, with just the standard definitions that it reaches.
 *
 *   evaluation, quoted    what `eval` can reach, which `reflect` describes to it
 *   load, early-writes    the loads that wait for run time; `running` tells what may have run by then
 *   script                the names that a program without `import` leaves open
 *   literals              the constants that are made when it starts
 *   r6rs                  whether the program is written to R6RS
 *   boundary              what joins a module to its host: `javascript/` to that one, and `typed` to any
 */
import { list, symbol } from "../base/datum.js";
import { BadForm } from "../expander/context.js";
import { constant } from "../ir/build-core.js";
import type { CoreProgram } from "../ir/core.js";
import type { ModuleInterface } from "../ir/interface.js";
import { HOOKS_LIBRARY, JAVASCRIPT_LIBRARY, TEST_FEATURE } from "../ir/known.js";
import { variablesIn } from "../ir/walk-core.js";
import { variablesOf, type MainFile, type Program } from "../libraries/program.js";
import { hasNumericVectors } from "../libraries/srfis.js";
import { linkBoundary } from "./boundary.js";
import { Evaluation } from "./evaluation.js";
import { linkLiterals } from "./literals.js";
import { addLoadFolders, allowLateNames } from "./load.js";
import { linkR6rs } from "./r6rs.js";
import { linkScript, shareScript } from "./script.js";

export interface LinkOptions {
  /** The package's own modules hold every library for `eval`, though the evaluator has none that reaches JavaScript. */
  readonly role?: "repl" | "evaluator";
  /** Sends an unfinished line to a terminal too, so that a program that is stopped has shown all that it wrote. */
  readonly unbuffered?: boolean;
}

export interface LinkedProgram extends CoreProgram {
  readonly interface: ModuleInterface;
  /** The text of each of the user's files, by its name. */
  readonly texts: ReadonlyMap<string, string>;
}

export function linkProgram(
  program: Program,
  main: MainFile,
  { role, unbuffered = false }: LinkOptions,
): LinkedProgram {
  const { cx, standard } = program;
  const evaluation = new Evaluation(program, main.namespace);
  evaluation.survey(main.bindings);
  const script = evaluation.sharesTopLevel
    ? shareScript(program, main, evaluation.redefinable(main.bindings))
    : undefined;
  if (script !== undefined) allowLateNames(cx, (name) => evaluation.mayDefine(name));
  let own = [...program.bindings, ...(script?.bindings ?? linkScript(program, main.bindings))];
  if (evaluation.loadsAtRunTime) own = addLoadFolders(program, own);
  const instantiated = new Map(program.loaded);
  // A library that nothing imports is checked, but not instantiated.
  for (const name of main.libraries) cx.attempt(() => program.load(name));
  if (cx.errorCount > 0) throw new BadForm();

  linkR6rs(standard, [...instantiated.keys()], role !== undefined);
  const exports = main.library?.exports;
  const hooks = variablesOf(standard.library(HOOKS_LIBRARY));
  standard.need([...hooks.values(), ...(exports?.values() ?? []), ...variablesIn(own)]);
  if (standard.needs("%libraries")) evaluation.link(instantiated, own, script?.shared, role);
  if (standard.includes(standard.known("syntax-source"))) cx.constants.addPlaces();
  if (standard.needs("%features"))
    standard.link("%features", constant(list(program.features.map(symbol)), undefined));
  standard.link("%under-test?", constant(program.features.includes(TEST_FEATURE), undefined));
  standard.link("%unbuffered?", constant(unbuffered, undefined));
  const readsNumericVectors = [...instantiated.keys()].some(hasNumericVectors) || role !== undefined;
  if (standard.needs("%imports-srfi-4?"))
    standard.link("%imports-srfi-4?", constant(readsNumericVectors, undefined));
  const boundary = linkBoundary(
    cx,
    standard,
    linkLiterals(program, own),
    exports,
    instantiated.has(JAVASCRIPT_LIBRARY),
  );
  return {
    ...boundary,
    bindings: [...standard.definitions(), ...boundary.bindings],
    hooks,
    texts: program.sources.texts,
    known: (name) => standard.known(name),
  };
}
