/** Lays out code that has no line breaks of its own, such as a macro's output. */
import { writeDatum } from "../base/write.js";
import { NULL, type Datum } from "../base/datum.js";
import { indented } from "./indent.js";
import { STANDARD_RULES } from "./rules.js";

const WIDTH = 72;
const PREFIXES = new Map(
  Object.entries({ quote: "'", quasiquote: "`", unquote: ",", "unquote-splicing": ",@" }),
);

function itemsOf(datum: Datum): Datum[] | undefined {
  const items: Datum[] = [];
  let rest = datum;
  for (; typeof rest === "object" && rest.kind === "pair"; rest = rest.cdr) items.push(rest.car);
  return rest === NULL && items.length > 0 ? items : undefined;
}

/** Breaks each list that does not fit in `room`. The indenter then puts the lines in their places. */
function broken(datum: Datum, room: number): string {
  const items = itemsOf(datum);
  if (items === undefined) return writeDatum(datum);
  const [first, second] = items;
  const head = typeof first === "object" && first.kind === "symbol" ? first.name : undefined;
  const prefix = items.length === 2 ? PREFIXES.get(head ?? "") : undefined;
  if (prefix !== undefined) return prefix + broken(second, room - prefix.length);
  const rule = STANDARD_RULES.get(head ?? "") ?? (head?.startsWith("def") ? 1 : undefined);
  const parts = items.map((item) => broken(item, room - (rule === undefined && head ? head.length + 2 : 2)));
  const line = `(${parts.join(" ")})`;
  if (line.length <= room && !line.includes("\n")) return line;
  const isNamedLet = head === "let" && itemsOf(second ?? NULL) === undefined && second !== NULL;
  const onFirstLine = head === undefined ? 1 : isNamedLet ? 3 : rule === 0 ? 1 : 2;
  return `(${[parts.slice(0, onFirstLine).join(" "), ...parts.slice(onFirstLine)].join("\n")})`;
}

/** The datum must have no cycle. */
export const prettyCode = (datum: Datum): string => indented(broken(datum, WIDTH));
