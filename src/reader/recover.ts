/**
 * Reads a source that has mistakes, to find them all and to give an editor the forms that were probably meant.
 * A bad token stands for `#f`, a string that is never closed ends with its line, and a list that is never closed
 * ends where the indentation says.
 */
import { CompileError, type Report } from "../base/diagnostics.js";
import type { Source, Span } from "../base/span.js";
import { explainOutdented, explainUnclosed, isOutdented } from "./balance.js";
import { FormBuilder } from "./builder.js";
import type { Form } from "./form.js";
import { readToken, skipAtmosphere, skipPreamble, type Token } from "./lexer.js";
import { Scanner, type ReadOptions } from "./scanner.js";

export interface Recovered {
  readonly forms: Form[];
  /** In the order of their places. */
  readonly problems: Report[];
}

interface Lexeme {
  readonly token: Token;
  readonly span: Span;
}

const MAX_PROBLEMS = 50;
const PLACEHOLDER: Token = { kind: "atom", value: false };

/** What is passed over after a mistake in a token or a directive. Sticky, and never empty. */
const BAD_TOKEN = /"(?:[^"\\]|\\[^])*"|\|(?:[^|\\]|\\[^])*\||#lang.*|#\\[^][^\s()[\]";]*|[^][^\s()[\]";]*/y;

function reportIn(error: unknown): Report {
  if (!(error instanceof CompileError)) throw error;
  return error.diagnostics[0];
}

/** `cut` is where a string starts that is to end with its line. */
function tokenize(
  source: Source,
  options: ReadOptions,
  cut?: number,
): { lexemes: Lexeme[]; problems: Report[] } {
  const scanner = new Scanner(source, options);
  const [lexemes, problems]: [Lexeme[], Report[]] = [[], []];
  skipPreamble(scanner);
  while (problems.length < MAX_PROBLEMS) {
    let start = scanner.offset;
    let token: Token | undefined;
    try {
      skipAtmosphere(scanner);
      start = scanner.offset;
      token = PLACEHOLDER;
      if (start === cut) scanner.take(/.*/y);
      else token = readToken(scanner);
    } catch (error) {
      const problem = reportIn(error);
      const suspect = problem.code === "unclosed-string" ? problem.notes?.at(0)?.span : undefined;
      if (suspect !== undefined && cut === undefined) {
        // From the suspect on, strings and code had changed places.
        const again = tokenize(source, options, suspect.start);
        return {
          ...again,
          problems: [...again.problems.filter(({ code }) => code !== problem.code), problem],
        };
      }
      problems.push(problem);
      if (problem.code === "unclosed-comment") break;
      scanner.offset = token === undefined ? problem.span.start : start;
      scanner.take(problem.code.startsWith("unclosed-") ? /.*/y : BAD_TOKEN);
    }
    if (token?.kind === "end") break;
    if (token !== undefined) lexemes.push({ token, span: scanner.spanFrom(start) });
  }
  return { lexemes, problems };
}

class Attempt {
  readonly builder = new FormBuilder();
  readonly problems: Report[] = [];

  accept({ token, span }: Lexeme): void {
    const list = this.builder.currentList();
    try {
      this.builder.accept(token, span);
    } catch (error) {
      this.problems.push(reportIn(error));
      if (token.kind === "close" && (list === undefined || this.builder.currentList() === list))
        this.builder.forceClose(span);
      else if (token.kind === "reference") this.accept({ token: PLACEHOLDER, span });
    }
  }

  /** Closes up to `missing` lists after the offset `from`, each before the first line that is indented as if outside it. */
  run(lexemes: readonly Lexeme[], missing = 0, from = 0): this {
    const { builder, problems } = this;
    for (const [i, lexeme] of lexemes.entries()) {
      if (problems.length >= MAX_PROBLEMS) break;
      const { token, span } = lexeme;
      const mayClose = token.kind !== "close" && span.start > from;
      for (let isFirst = true; mayClose && missing > 0; isFirst = false, missing--) {
        const list = builder.currentList();
        if (list === undefined || !isOutdented(list, span)) break;
        if (isFirst) problems.push(explainOutdented(list.span, span));
        const { end } = lexemes[i - 1].span;
        builder.forceClose({ ...span, start: end, end });
      }
      this.accept(lexeme);
    }
    return this;
  }
}

export function readRecovering(source: Source, options: ReadOptions = {}): Recovered {
  const { lexemes, problems: lexical } = tokenize(source, options);
  const end = { source, start: source.text.length, end: source.text.length };
  let attempt = new Attempt().run(lexemes);
  const unclosed = attempt.builder.openLists();
  if (unclosed.length > 0 && attempt.problems.length < MAX_PROBLEMS) {
    const first = explainUnclosed(unclosed);
    attempt = new Attempt().run(lexemes, unclosed.length, unclosed[0].span.start);
    const left = attempt.builder.openLists();
    if (left.length > 0) attempt.problems.push(explainUnclosed(left));
    attempt.problems.splice(
      Math.max(
        0,
        attempt.problems.findIndex(({ code }) => code === first.code),
      ),
      1,
      first,
    );
  }
  if (attempt.builder.openLists().length === 0) attempt.accept({ token: { kind: "end" }, span: end });
  while (attempt.builder.forceClose(end));
  // Text that was passed over may have held parentheses.
  const isCut = lexical.length >= MAX_PROBLEMS || lexical.some(({ code }) => code.startsWith("unclosed-"));
  const structural = attempt.problems.filter(({ code }) => !isCut || !code.endsWith("-parenthesis"));
  return {
    forms: attempt.builder.forms,
    problems: [...lexical, ...structural].sort((a, b) => a.span.start - b.span.start),
  };
}

/** Whether more lines could make this text a whole number of forms. */
export function isUnfinished(text: string): boolean {
  const { problems } = readRecovering({ name: "", text });
  const awaitsMore = ({ code, span }: Report): boolean =>
    code.startsWith("unclosed-") || (code === "missing-datum" && text.slice(span.end).trim() === "");
  return problems.length > 0 && problems.every(awaitsMore);
}
