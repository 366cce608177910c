/** From a program's text to the core language: expands it, links it, and reports what was wrong. */
import { present } from "../base/assert.js";
import type { Diagnostics } from "../base/diagnostics.js";
import type { Source } from "../base/span.js";
import { ModuleEvaluator } from "../evaluator/evaluator.js";
import { Abandoned, BadForm, type Problem } from "../expander/context.js";
import { Program, type ExpandOptions } from "../libraries/program.js";
import { countSafeLoads } from "../link/early-writes.js";
import { linkProgram, type LinkedProgram, type LinkOptions } from "../link/program.js";

export interface FrontEndOptions extends ExpandOptions, LinkOptions {
  readonly diagnostics: Diagnostics;
}

/** Adds its warnings to `options.diagnostics`, and throws a `CompileError` if there are errors. */
export function expandProgram(source: Source, options: FrontEndOptions): LinkedProgram {
  const program = new Program(source, options, (started) => new ModuleEvaluator(started, options));
  let result: LinkedProgram | undefined;
  try {
    const main = program.expandMain();
    // Only the expanded program shows what it may write, so a load that came too soon is undone by starting over.
    const mostLoads = countSafeLoads(program, main);
    if (mostLoads < main.loads.length) return expandProgram(source, { ...options, mostLoads });
    result = linkProgram(program, main, options);
  } catch (error) {
    if (!(error instanceof BadForm || error instanceof Abandoned)) throw error;
  }
  for (const { severity, report } of inSourceOrder(program.cx.problems))
    options.diagnostics[severity](report);
  options.diagnostics.throwIfErrors();
  return present(result, "expanded program");
}

/** The two passes over a body find mistakes out of order, and a macro may copy one. */
function inSourceOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ report }) => report.span.source.name))];
  const unique = new Map(
    problems.toReversed().map((problem) => {
      const { span, message } = problem.report;
      return [`${span.source.name}:${span.start}:${message}`, problem];
    }),
  );
  const rank = ({ report }: Problem): number => files.indexOf(report.span.source.name);
  return [...unique.values()]
    .reverse()
    .sort((a, b) => rank(a) - rank(b) || a.report.span.start - b.report.span.start);
}
