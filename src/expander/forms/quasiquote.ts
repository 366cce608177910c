/** `quasiquote`. Whatever has nothing to evaluate stays a constant. */
import { call, constant, prim } from "../../ir/build-core.js";
import type { Core } from "../../ir/core.js";
import type { KnownName } from "../../ir/known.js";
import type { Context } from "../context.js";
import {
  car,
  cdr,
  isIdentifier,
  isList,
  isNull,
  isPair,
  itemsOf,
  lengthOf,
  listOf,
  vectorItems,
  type PairNode,
  type Syntax,
} from "../syntax/syntax.js";

const KEYWORDS = ["quasiquote", "unquote", "unquote-splicing"] as const;
type Keyword = (typeof KEYWORDS)[number];

/** The code that builds a part of the template, or nothing if the part is constant. */
type Built = Core | undefined;

/** Longer runs of elements are joined by a call, so that a long template does not nest deeply. */
const MAX_CONS_CHAIN = 16;

export function expandQuasiquote(cx: Context, template: Syntax): Core {
  return codeFor(cx, template, build(cx, template, 0));
}

const codeFor = (cx: Context, syntax: Syntax, built: Built): Core =>
  built ?? constant(cx.datum(syntax), syntax.span);

function helper(cx: Context, name: KnownName, args: Core[], at: Syntax): Core {
  return call(cx.surroundings.known(name, at), args, at.span);
}

function keywordOf(cx: Context, syntax: Syntax): Keyword | undefined {
  if (!isPair(syntax) || syntax.node.car.node.kind !== "name" || !isList(syntax)) return undefined;
  const head = car(syntax);
  return isIdentifier(head) ? KEYWORDS.find((keyword) => cx.isKeyword(head, keyword)) : undefined;
}

function build(cx: Context, syntax: Syntax, level: number): Built {
  const elements = vectorItems(syntax);
  if (elements === undefined && !isPair(syntax)) return undefined;
  cx.descend(syntax);
  let built: Built;
  if (elements !== undefined) {
    built = buildList(cx, listOf(elements, undefined, syntax.span), level, true);
    built &&= helper(cx, "vector-of-list", [built], syntax);
  } else {
    built = buildList(cx, syntax, level, false);
  }
  cx.nesting--;
  return built;
}

/** `(a . ,b)` is `(a unquote b)`, so any tail of two elements may be an unquotation, but not in a vector. */
function buildList(cx: Context, list: Syntax, level: number, inVector: boolean): Built {
  const parts: { rest: Syntax<PairNode>; built: Built; spliced: boolean }[] = [];
  let end = list;
  let built: Built;
  for (; isPair(end); end = cdr(end)) {
    const keyword = lengthOf(end) === 2 && !inVector ? keywordOf(cx, end) : undefined;
    if (keyword !== undefined) {
      built = buildKeywordForm(cx, keyword, end, level);
      break;
    }
    cx.charge(1, list);
    const item = car(end);
    const inner = level === 0 ? keywordOf(cx, item) : undefined;
    if (inner === undefined || inner === "quasiquote" || lengthOf(item) === 1) {
      parts.push({ rest: end, built: build(cx, item, level), spliced: false });
      continue;
    }
    // Several operands, as in R6RS, are what ,,@ leaves behind.
    for (const operand of itemsOf(item).slice(1)) {
      parts.push({ rest: end, built: cx.expand(operand), spliced: inner === "unquote-splicing" });
    }
  }
  if (!isPair(end)) built = build(cx, end, level);
  if (built === undefined) {
    end = parts.splice(parts.findLastIndex((part) => part.built !== undefined) + 1).at(0)?.rest ?? end;
    if (parts.length === 0) return undefined;
    // Like the last argument of append, a list spliced at the end is not copied.
    if (isNull(end) && parts[parts.length - 1].spliced && !inVector) built = parts.pop()?.built;
  }

  const { span } = list;
  const tail = codeFor(cx, end, built);
  const codeOf = (part: (typeof parts)[number]): Core => codeFor(cx, car(part.rest), part.built);
  if (parts.length <= MAX_CONS_CHAIN) {
    return parts.reduceRight(
      (rest, part) =>
        part.spliced
          ? helper(cx, "splice", [codeOf(part), rest], car(part.rest))
          : prim("%cons", [codeOf(part), rest], span),
      tail,
    );
  }
  const runs: (Core | Core[])[] = [];
  for (const part of parts) {
    const run = runs.at(-1);
    if (part.spliced) runs.push(codeOf(part));
    else if (Array.isArray(run)) run.push(codeOf(part));
    else runs.push([codeOf(part)]);
  }
  const lists = runs.map((run) => (Array.isArray(run) ? prim("%list", run, span) : run));
  return helper(cx, "splice-all", [prim("%list", lists, span), tail], list);
}

function buildKeywordForm(cx: Context, keyword: Keyword, form: Syntax<PairNode>, level: number): Built {
  const [head, operand] = itemsOf(form);
  if (keyword === "unquote" && level === 0) return cx.expand(operand);
  if (keyword === "unquote-splicing" && level === 0) {
    cx.fail("misplaced-keyword", head, "`,@` has no list to splice its elements into", {
      hint: "it must be an element of a list or a vector; elsewhere, use a plain comma",
    });
  }
  const rest = build(cx, cdr(form), keyword === "quasiquote" ? level + 1 : level - 1);
  return rest && prim("%cons", [constant(cx.datum(head), head.span), rest], form.span);
}
