/** What a program needs when it loads files at run time. */
import { string } from "../base/datum.js";
import { Context, type Problem } from "../expander/context.js";
import { quoted } from "../expander/syntax/show.js";
import { call, constant } from "../ir/build-core.js";
import type { TopLevelBinding } from "../ir/core.js";
import { rewriteBindings } from "../ir/walk-core.js";
import { folderOf } from "../libraries/paths.js";
import type { Program } from "../libraries/program.js";

/** Tells each call of `load` the folder of the file that it stands in. */
export function addLoadFolders(program: Program, bindings: readonly TopLevelBinding[]): TopLevelBinding[] {
  const load = program.known("load");
  const copy = [...program.cx.script.copies.values()].find(({ original }) => original === load)?.copy;
  return rewriteBindings(bindings, (_, core) => {
    if (core.kind !== "call" || core.callee.kind !== "ref" || core.span === undefined) return undefined;
    const folder = folderOf(core.span.source.name);
    if (folder === "" || (core.callee.variable !== load && core.callee.variable !== copy)) return undefined;
    return call(
      program.known("call-beside"),
      [constant(string(folder), core.span), core.callee, ...core.args],
      core.span,
    );
  });
}

/**
 * Revises a script's problems for the names that may be defined at run time. It is no mistake to use one, but a
 * macro comes too late for compiled code, whose operands were then taken for expressions.
 */
export function allowLateNames(cx: Context, mayBeDefined: (name: string) => boolean): void {
  const revised = cx.problems.flatMap((problem): Problem[] => {
    const { severity, report, unknownCall } = problem;
    const { span, code, notes = [] } = report;
    if (severity === "warning")
      return code === "unbound-name" && mayBeDefined(span.source.text.slice(span.start, span.end))
        ? []
        : [problem];
    if (unknownCall === undefined || !mayBeDefined(unknownCall.node.text)) return [problem];
    const message = `if ${quoted(unknownCall)} is a macro that \`load\` or \`eval\` defines at run time, it comes too late for this code`;
    const hint =
      "`include` the macro's file, or load it by a literal name at top level and build with --static-load";
    return [
      { ...problem, report: { ...report, notes: [...notes, { span: unknownCall.span, message }], hint } },
    ];
  });
  cx.problems.splice(0, Infinity, ...revised);
}
