/** Indents a source. Only the blanks that start a line ever change, so every comment, line break and datum stays. */
import type { Source } from "../base/span.js";
import { columnAfter } from "../base/width.js";
import { readSource, type ReadOptions } from "../reader/index.js";
import { readToken, skipAtmosphereOnce, skipPreamble, type Token } from "../reader/lexer.js";
import { Scanner } from "../reader/scanner.js";
import { columnIn, type OpenList } from "./columns.js";
import { STANDARD_RULES, type Rules } from "./rules.js";

/** A line whose first `length` characters, which are blanks, are to be `column` spaces. Lines count from 0. */
export interface Indentation {
  readonly line: number;
  readonly length: number;
  readonly column: number;
}

export interface FormatOptions extends ReadOptions {
  readonly rules?: Rules | undefined;
}

const LINE_ENDING = /\r\n?|\n/;

/** The lines that are to change. Throws a `CompileError` if the source cannot be read. */
export function indentationsOf(source: Source, options: FormatOptions = {}): Indentation[] {
  readSource(source, options);
  const scanner = new Scanner(source, options);
  const layout = new Layout(options.rules ?? STANDARD_RULES);
  skipPreamble(scanner);
  layout.pass(source.text.slice(0, scanner.offset));
  while (scanner.offset < source.text.length) {
    const start = scanner.offset;
    const token = skipAtmosphereOnce(scanner) ? undefined : readToken(scanner);
    const text = source.text.slice(start, scanner.offset);
    if (token !== undefined) layout.token(token, text);
    else if (/^[;#]/.test(text)) layout.comment(text);
    else layout.space(text);
  }
  return layout.changes;
}

/** `text` needs only the same lines and leading blanks as the source, so it may be a file's bytes. */
export function applyIndentations(text: string, changes: readonly Indentation[]): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  for (const { line, length, column } of changes)
    lines[line] = " ".repeat(column) + lines[line].slice(length);
  return lines.join("");
}

export const indented = (text: string, options?: FormatOptions): string =>
  applyIndentations(text, indentationsOf({ name: "", text }, options));

/** Goes through the pieces of a source, and knows where each will be once the lines above it are indented. */
class Layout {
  readonly changes: Indentation[] = [];
  private readonly open: OpenList[] = [];
  private line = 0;
  private column = 0;
  /** The blanks that start the line, for as long as there is nothing else on it. */
  private lead: string | undefined = "";
  /** Where the prefixes of the next datum started. */
  private prefix: { line: number; column: number } | undefined;
  /** The latest comment that followed code on its line, with the lines that went on with it. */
  private margin: { line: number; column: number } | undefined;

  constructor(private readonly rules: Rules) {}

  pass(text: string): void {
    if (text === "") return;
    const lines = text.split(LINE_ENDING);
    this.line += lines.length - 1;
    this.column = columnAfter(lines[lines.length - 1], lines.length > 1 ? 0 : this.column);
    this.lead = undefined;
  }

  space(text: string): void {
    const startsLine = this.lead !== undefined || LINE_ENDING.test(text);
    this.pass(text);
    const last = text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
    // A line that starts with a page break, or a rarer space, is left as it is.
    if (startsLine && /^[ \t]*$/.test(last)) this.lead = last;
  }

  comment(text: string): void {
    const isMarginal = /^;(?!;)/.test(text);
    if (this.lead === undefined) {
      if (isMarginal) this.margin = { line: this.line, column: this.column };
    } else if (isMarginal && this.margin?.line === this.line - 1 && this.column > this.columnOfCode()) {
      this.startLine(Math.max(this.margin.column, this.columnOfCode() + 1));
      this.margin.line = this.line;
    } else if (!/^(?:;;;|#\|)/.test(text)) {
      this.startLine(this.columnOfCode());
    }
    this.pass(text);
  }

  token(token: Token, text: string): void {
    const { kind } = token;
    if (this.lead !== undefined) this.startLine(this.columnOfCode());
    const place = this.prefix ?? { line: this.line, column: this.column };
    this.prefix = ["abbreviation", "datum-comment", "label"].includes(kind) ? place : undefined;
    this.pass(text);
    if (kind === "close") this.open.pop();
    else if (this.prefix === undefined) {
      const isSymbol =
        token.kind === "atom" && typeof token.value === "object" && token.value.kind === "symbol";
      const word = isSymbol ? text : undefined;
      this.open.at(-1)?.elements.push({ ...place, word });
      if (token.kind === "open")
        this.open.push({ column: this.column - 1, isVector: token.container !== "list", elements: [] });
    }
  }

  private columnOfCode(): number {
    const list = this.open.at(-1);
    return list === undefined ? 0 : columnIn(list, this.rules);
  }

  private startLine(column: number): void {
    const { line, lead = "" } = this;
    if (lead !== " ".repeat(column)) this.changes.push({ line, length: lead.length, column });
    this.column = column;
  }
}
