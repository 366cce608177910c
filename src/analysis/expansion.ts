/** What a macro use stands for. */
import { list, symbol, vector, type Datum } from "../base/datum.js";
import type { Span } from "../base/span.js";
import { toDatum, type Node } from "../expander/syntax/syntax.js";
import { prettyCode } from "../format/pretty.js";
import type { Analysis } from "./analysis.js";

export interface Expansion {
  /** Of the use. */
  readonly span: Span;
  readonly name: string;
  readonly isStandard: boolean;
  readonly code: string;
}

/** A macro that never ends has an expansion too, of which this many pieces are shown. */
const MAX_PIECES = 2000;

/**
 * Expands the innermost use around an offset, and then the uses of the user's own macros in its output. Standard forms
 * such as `let` are left as they are, which is how people read them.
 */
export function expansionAt(analysis: Analysis, offset: number): Expansion | undefined {
  const { steps } = analysis.recorder;
  const [step] = [...steps.values()]
    .filter(({ use }) => use.parent === undefined && analysis.holds(use.span, offset))
    .sort((a, b) => b.use.span.start - a.use.span.start);
  if (step === undefined) return undefined;
  let pieces = 0;
  const convert = (node: Node): Datum => {
    if (++pieces > MAX_PIECES || node.kind === "cycle") return symbol("...");
    const next = steps.get(node);
    if (next !== undefined && !next.use.macro.standard) return convert(next.output.node);
    if (node.kind === "vector") return vector(node.items.map((item) => convert(item.node)));
    if (node.kind !== "pair") return toDatum(node);
    const items: Datum[] = [];
    let rest: Node = node;
    for (; rest.kind === "pair" && pieces <= MAX_PIECES; rest = rest.cdr.node)
      items.push(convert(rest.car.node));
    return list(items, convert(rest));
  };
  const { span, name, macro } = step.use;
  return { span, name, isStandard: macro.standard, code: prettyCode(convert(step.output.node)) };
}
