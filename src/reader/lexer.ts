/** Splits a source into tokens, and passes over white space, comments and directives. */
import type { Datum } from "../base/datum.js";
import { NUMERIC_OPENER } from "./elements.js";
import { parseNumber, type Numeral } from "./number.js";
import { excerpt, fail, type Scanner } from "./scanner.js";
import { readBareSymbol, readBarredSymbol, readCharacter, readString, takeName } from "./text.js";

export type Container = "list" | "vector" | "bytevector" | "numeric vector";

export type Token =
  | { readonly kind: "atom"; readonly value: Datum }
  | { readonly kind: "open"; readonly container: Container; readonly closer: string }
  | { readonly kind: "close"; readonly closer: string }
  | { readonly kind: "abbreviation"; readonly keyword: string }
  | { readonly kind: "label" | "reference"; readonly number: string }
  | { readonly kind: "dot" | "datum-comment" | "lang-sicp" | "end" };

const ABBREVIATION = /#?(?:['`]|,@?)/y;
const LANG_SICP = /#lang[ \t]+sicp(?![^\s;])/y;
const KEYWORDS: Record<string, string> = {
  "'": "quote",
  "`": "quasiquote",
  ",": "unquote",
  ",@": "unquote-splicing",
  "#'": "syntax",
  "#`": "quasisyntax",
  "#,": "unsyntax",
  "#,@": "unsyntax-splicing",
};

const atom = (value: Datum): Token => ({ kind: "atom", value });

/** Passes over a byte order mark and a script's `#!` line. */
export function skipPreamble(scanner: Scanner): void {
  scanner.take(/\ufeff?(?:#![ /][^\n\r]*)?/y);
}

/** Moves to where the next token starts. */
export function skipAtmosphere(scanner: Scanner): void {
  while (skipAtmosphereOnce(scanner));
}

/** Passes over one run of white space, one comment or one directive, and tells whether there was one. */
export function skipAtmosphereOnce(scanner: Scanner): boolean {
  if (scanner.take(scanner.dialect.blank) !== "") return true;
  const { text, offset } = scanner;
  if (text[offset] !== "#") return false;
  if (text[offset + 1] === "|") skipBlockComment(scanner);
  else if (text[offset + 1] === "!") obeyDirective(scanner);
  else if (text.startsWith("#lang", offset) && !scanner.sees(LANG_SICP)) obeyLanguageLine(scanner);
  else return false;
  return true;
}

function skipBlockComment(scanner: Scanner): void {
  const start = scanner.offset;
  scanner.offset += 2;
  scanner.require("a block comment", start);
  const marks = /#\||\|#/g;
  marks.lastIndex = scanner.offset;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(scanner.text);
    if (mark === null) {
      fail({
        code: "unclosed-comment",
        span: scanner.spanFrom(start),
        message: "this comment is never closed",
        hint: "block comments nest, so each #| needs a |# of its own",
      });
    }
    depth += mark[0] === "#|" ? 1 : -1;
  }
  scanner.offset = marks.lastIndex;
}

function obeyDirective(scanner: Scanner): void {
  const start = scanner.offset;
  scanner.offset += 2;
  const written = `#!${scanner.take(scanner.dialect.word)}`;
  // Chez's directive turns its own extensions on. Many files have it that use none of those.
  const directive = written === "#!chezscheme" ? "#!r6rs" : written.toLowerCase();
  if (directive !== "#!r6rs" && directive !== "#!fold-case" && directive !== "#!no-fold-case") {
    fail({
      code: "unknown-directive",
      span: scanner.spanFrom(start),
      message: `unknown directive '${excerpt(written)}'`,
      hint: "the directives are #!fold-case, #!no-fold-case and #!r6rs",
    });
  }
  scanner.require(directive, start);
  if (directive !== "#!r6rs") scanner.foldsCase = directive === "#!fold-case";
}

/** Courses that teach with DrRacket begin R5RS programs with this line, which also folds case there. */
function obeyLanguageLine(scanner: Scanner): void {
  const start = scanner.offset;
  const line = scanner.take(/#lang[ \t]*[^\s;]*/y);
  if (!/^#lang[ \t]+r5rs$/.test(line)) {
    fail({
      code: "unknown-language",
      span: scanner.spanFrom(start),
      message: `'${excerpt(line)}' selects a language of Racket, and Schwa compiles standard Scheme`,
      hint: "#lang r5rs and #lang sicp are accepted; if the program is R7RS Scheme, delete this line",
    });
  }
  scanner.foldsCase = true;
}

/** Reads the token that starts here. */
export function readToken(scanner: Scanner): Token {
  const start = scanner.offset;
  const first = scanner.text[start] as string | undefined;
  switch (first) {
    case undefined:
      return { kind: "end" };
    case "(":
    case "[":
    case ")":
    case "]":
      scanner.offset++;
      if (first === "[" || first === "]") scanner.require("a square bracket", start);
      if (first === ")" || first === "]") return { kind: "close", closer: first };
      return { kind: "open", container: "list", closer: first === "(" ? ")" : "]" };
    case "'":
    case "`":
    case ",":
      return { kind: "abbreviation", keyword: KEYWORDS[scanner.take(ABBREVIATION)] };
    case '"':
      return atom(readString(scanner));
    case "|":
      return atom(readBarredSymbol(scanner));
    case "#":
      return readHashToken(scanner);
    default:
      if ("0123456789+-.".includes(first)) {
        const number = readNumber(scanner);
        if (number !== undefined) return atom(number);
        if (scanner.take(scanner.dialect.word) === ".") return { kind: "dot" };
        scanner.offset = start;
      }
      return atom(readBareSymbol(scanner));
  }
}

/** Stays in place if the token here is not a number. */
function readNumber(scanner: Scanner): Datum | undefined {
  const start = scanner.offset;
  const parseSoFar = (): Numeral | undefined => parseNumber(scanner.text.slice(start, scanner.offset));
  scanner.take(/(?:#[bodxei]){0,2}/iy);
  scanner.take(scanner.dialect.word);
  const end = scanner.offset;

  // A bar ends the token, unless the whole is a number with mantissa widths. There are two at most.
  let numeral: Numeral | undefined;
  if (scanner.text[end] === "|" && scanner.has("a mantissa width")) {
    for (let bars = 0; bars < 2 && scanner.take(/\|/y) !== ""; bars++) scanner.take(scanner.dialect.word);
    if (scanner.text[scanner.offset] !== "|") numeral = parseSoFar();
    if (numeral === undefined) scanner.offset = end;
  }
  numeral ??= parseSoFar();

  if (numeral === undefined) {
    scanner.offset = start;
    return undefined;
  }
  if ("problem" in numeral) {
    const text = excerpt(scanner.text.slice(start, scanner.offset));
    fail({
      code: "bad-number",
      span: scanner.spanFrom(start),
      message: `cannot read the number ${text}: ${numeral.problem}`,
    });
  }
  for (const feature of numeral.features) scanner.require(feature, start);
  return numeral.value;
}

function readHashToken(scanner: Scanner): Token {
  const start = scanner.offset;
  if (scanner.text[start + 1] === "\\") return atom(readCharacter(scanner));
  if (scanner.take(/#\(/y) !== "") return { kind: "open", container: "vector", closer: ")" };
  if (scanner.take(LANG_SICP) !== "") return { kind: "lang-sicp" };
  if (scanner.take(/#;/y) !== "") {
    scanner.require("a datum comment", start);
    return { kind: "datum-comment" };
  }
  const bytevector = scanner.take(/#v?u8\(/iy);
  if (bytevector !== "") {
    scanner.require(/v/i.test(bytevector) ? "#vu8" : "#u8", start);
    return { kind: "open", container: "bytevector", closer: ")" };
  }
  if (scanner.standard === undefined && scanner.take(NUMERIC_OPENER) !== "")
    return { kind: "open", container: "numeric vector", closer: ")" };
  const abbreviation = scanner.take(ABBREVIATION);
  if (abbreviation !== "") {
    scanner.require("a syntax abbreviation", start);
    return { kind: "abbreviation", keyword: KEYWORDS[abbreviation] };
  }
  const label = scanner.take(/#\d+[=#]/y);
  if (label !== "") {
    scanner.require("a datum label", start);
    const number = label.slice(1, -1).replace(/^0+(?=\d)/, "");
    return { kind: label.endsWith("=") ? "label" : "reference", number };
  }
  return atom(readBoolean(scanner) ?? readNumber(scanner) ?? failAsUnknown(scanner));
}

/** Stays in place if the token here is not a boolean. */
function readBoolean(scanner: Scanner): boolean | undefined {
  const start = scanner.offset;
  const initial = scanner.take(/#[tf]/iy).toLowerCase();
  if (initial === "") return undefined;
  // In R5RS 7.1.1 a boolean needs no delimiter after it.
  const spelling = scanner.standard === "r5rs" ? initial : initial + takeName(scanner).toLowerCase();
  if (spelling === "#true" || spelling === "#false") scanner.require("a boolean spelled out", start);
  else if (spelling !== initial) {
    scanner.offset = start;
    return undefined;
  }
  return initial === "#t";
}

function failAsUnknown(scanner: Scanner): never {
  const start = scanner.offset;
  scanner.take(/#(?:[bodxei]#)?/iy);
  scanner.take(scanner.dialect.word);
  const span = scanner.spanFrom(start);
  const text = excerpt(scanner.text.slice(start, scanner.offset));
  if (/^#[bodxei](?:$|[-+.#\d])|^#x/i.test(text)) {
    fail({ code: "bad-number", span, message: `'${text}' is not a well-formed number` });
  }
  fail({ code: "unknown-syntax", span, message: `unknown syntax '${text}'`, hint: hintForUnknown(text) });
}

function hintForUnknown(text: string): string {
  if (/^#v?u8$/i.test(text)) return `write ${text}( with nothing before the parenthesis`;
  if (/^#[tf]/i.test(text)) return "the booleans are #t, #f, #true and #false";
  if (text.startsWith("#:")) return "standard Scheme has no keywords; use a quoted symbol";
  if (text.startsWith("#/")) return `a character is written with a backslash: #\\${text.slice(2)}`;
  return "a comment starts with ';', a vector with '#(' and a character with '#\\'";
}
