import { CompileError, diagnosticOf, type Report } from "../base/diagnostics.js";
import type { Source, Span } from "../base/span.js";
import type { Standard } from "../base/standard.js";
import { dialectOf, hasFeature, type Dialect, type Feature } from "./dialect.js";

export interface ReadOptions {
  /** Accept only this report's syntax. R5RS folds case. */
  readonly standard?: Standard;
  /** Start as if after `#!fold-case`, as `include-ci` does. */
  readonly foldCase?: boolean;
}

/** Gives up on the token or the form at hand. `recover.ts` knows how to go on. */
export function fail(report: Report): never {
  throw new CompileError([diagnosticOf("error", report)]);
}

const EXCERPT_LENGTH = 40;

/** A piece of the source, short enough to quote in a message. */
export function excerpt(text: string): string {
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}...` : text;
}

/** A place in a source, and the modes in force there. */
export class Scanner {
  readonly text: string;
  readonly standard: Standard | undefined;
  readonly dialect: Dialect;
  foldsCase: boolean;
  offset = 0;
  /** The first string that spans lines: the suspect, should the quotation marks not pair up. */
  firstLongString: Span | undefined;

  constructor(
    readonly source: Source,
    options: ReadOptions,
  ) {
    this.text = source.text;
    this.standard = options.standard;
    this.dialect = dialectOf(options.standard);
    this.foldsCase = options.foldCase === true || options.standard === "r5rs";
  }

  /** Moves past a sticky pattern's match here, and returns it. Returns "" if there is none. */
  take(pattern: RegExp): string {
    const start = this.offset;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  /** Whether a sticky pattern matches here. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  spanFrom(start: number, end = this.offset): Span {
    return { source: this.source, start, end };
  }

  has(feature: Feature): boolean {
    return hasFeature(this.standard, feature);
  }

  /** Refuses the text from `start` to here unless the chosen standard has the feature. */
  require(feature: Feature, start: number): void {
    if (!this.has(feature)) this.failAsNonstandard(feature, start);
  }

  failAsNonstandard(what: string, start: number): never {
    fail({
      code: "nonstandard-syntax",
      span: this.spanFrom(start),
      message: `${what} is not ${this.standard?.toUpperCase()} syntax`,
      hint: "without --standard, Schwa reads the syntax of R5RS, R6RS and R7RS together",
    });
  }
}
