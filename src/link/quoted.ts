/** What a program's constants say of the code that it may evaluate. */
import { type Datum, type Pair } from "../base/datum.js";
import type { Span } from "../base/span.js";
import { EMPTY, syntaxOf } from "../expander/syntax/syntax.js";
import { IMPORT_OPERATORS } from "../libraries/imports.js";
import { asLibraryName, type LibraryName } from "../libraries/names.js";

const isPair = (datum: Datum): datum is Pair => typeof datum === "object" && datum.kind === "pair";

const textOf = (datum: Datum): string | undefined =>
  typeof datum === "object" && datum.kind === "symbol" ? datum.name : undefined;

const libraryNameOf = (datum: Datum, span: Span): LibraryName | undefined => {
  // The version is checked at run time, where the program may catch the error.
  const name = asLibraryName(datum, syntaxOf(EMPTY, span));
  return name && { ...name, version: undefined };
};

/** The library at the heart of an import set. */
export function libraryOfSet(set: Datum, span: Span): LibraryName | undefined {
  const seen = new Set<Datum>();
  let name = set;
  while (isPair(name) && isPair(name.cdr) && isPair(name.cdr.car) && !seen.has(name)) {
    if (!IMPORT_OPERATORS.includes(textOf(name.car) ?? "")) break;
    seen.add(name);
    name = name.cdr.car;
  }
  return libraryNameOf(name, span);
}

export class Quoted {
  readonly symbols = new Set<string>();
  /** Each list that could be the name of a library, by its key. */
  readonly names = new Map<string, LibraryName>();
  private readonly seen = new Set<Datum>();

  add(constant: Datum, span: Span): void {
    const stack = [constant];
    for (let datum = stack.pop(); datum !== undefined; datum = stack.pop()) {
      const name = libraryNameOf(datum, span);
      if (name !== undefined) this.names.set(name.key, name);
      for (; isPair(datum) && !this.seen.has(datum); datum = datum.cdr) {
        this.seen.add(datum);
        stack.push(datum.car);
      }
      if (typeof datum !== "object" || this.seen.has(datum)) continue;
      if (datum.kind === "symbol") this.symbols.add(datum.name);
      if (datum.kind !== "vector") continue;
      this.seen.add(datum);
      for (const item of datum.items) stack.push(item);
    }
  }
}
