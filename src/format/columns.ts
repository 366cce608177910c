/** The column at which a line inside a list starts, by the rules of Emacs's Scheme mode. */
import type { Rule, Rules } from "./rules.js";

const BODY_INDENT = 2;

export interface Element {
  readonly line: number;
  /** Of its first character, which may be that of a prefix such as a quote. */
  readonly column: number;
  /** Its text, if it is a symbol. */
  readonly word: string | undefined;
}

export interface OpenList {
  /** Of its parenthesis. */
  readonly column: number;
  readonly isVector: boolean;
  readonly elements: Element[];
  /** Where its latest line started, if that was settled for the lines after it too. */
  settled?: number | undefined;
}

function ruleOf([head, second]: readonly Element[], rules: Rules): Rule | undefined {
  const { word } = head;
  if (word === undefined) return undefined;
  const rule = rules.get(word);
  const isNamedLet =
    (word === "let" || word === "match-let") && second?.word !== undefined && second.line === head.line;
  if (isNamedLet && rule === 1) return 2;
  return rule ?? (/^def./.test(word) ? "defun" : undefined);
}

/** Under the first operand of a call, the first element of other lists, or whatever starts the latest line. */
function aligned({ column, isVector, elements }: OpenList): number {
  const [head, second = head] = elements;
  const { line } = elements[elements.length - 1];
  if (line !== head.line)
    return elements[elements.findLastIndex((element) => element.line !== line) + 1].column;
  return isVector || head.word === undefined || head.column > column + 1 ? head.column : second.column;
}

export function columnIn(list: OpenList, rules: Rules): number {
  const { column, elements } = list;
  if (list.settled !== undefined) return list.settled;
  if (elements.length === 0) return column + 1;
  const rule = list.isVector ? undefined : ruleOf(elements, rules);
  const operands = elements.length - 1;
  const body = column + BODY_INDENT;
  if (typeof rule === "number" && operands < rule) return operands <= 1 ? body + BODY_INDENT : aligned(list);
  if (rule === "defun") list.settled = body;
  else if (rule === operands) list.settled = rule === 0 ? body : Math.min(body, aligned(list));
  else list.settled = aligned(list);
  return list.settled;
}
