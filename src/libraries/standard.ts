/** Reads the prebuilt standard libraries, each definition and macro only when it is needed. */
import { present } from "../base/assert.js";
import type { Datum } from "../base/datum.js";
import type { Files } from "../base/files.js";
import type { Context } from "../expander/context.js";
import { macroOf } from "../expander/macros/macros.js";
import { LINKED_FORMS, type LinkedForm } from "../expander/syntax/core-forms.js";
import {
  atomOf,
  listOf,
  Namespace,
  syntaxOf,
  type Meaning,
  type Name,
  type Syntax,
} from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { LIBRARY_OF_KNOWN, type KnownName } from "../ir/known.js";
import {
  decodeDatum,
  decodeDefinition,
  ENTRIES_ASSET,
  INDEX_ASSET,
  type DefinitionCode,
  type Index,
  type MacroCode,
  type MeaningCode,
} from "./codec.js";
import type { Exports } from "./imports.js";

/** Immutable, so any number of compilations may share it. */
export interface StandardLibraries {
  readonly index: Index;
  readonly entries: Uint8Array;
}

const decoder = new TextDecoder();

export function loadLibraries(files: Files): StandardLibraries {
  const index = JSON.parse(decoder.decode(files.asset(INDEX_ASSET))) as Index;
  return { index, entries: files.asset(ENTRIES_ASSET) };
}

/** Whatever a standard macro makes takes the span of its use, so this one is never shown. */
const NO_SPAN = { source: { name: "", text: "" }, start: 0, end: 0 };

/** The standard libraries as one compilation sees them. */
export class StandardInstance {
  private readonly meanings = new Map<number, Meaning>();
  private readonly numbers = new Map<Variable, number>();
  private readonly needed = new Map<number, Core | undefined>();
  private readonly libraries = new Map<string, Exports>();

  constructor(
    private readonly prebuilt: StandardLibraries,
    private readonly cx: Context,
    private readonly builtIn: (name: string) => Meaning,
  ) {}

  get keys(): string[] {
    return Object.keys(this.prebuilt.index.libraries);
  }

  library(key: string): Exports | undefined {
    const codes = this.prebuilt.index.libraries[key];
    if (codes !== undefined && !this.libraries.has(key)) {
      this.libraries.set(key, new Map(codes.map(([name, code]) => [name, this.meaning(code)])));
    }
    return this.libraries.get(key);
  }

  known(name: KnownName): Variable {
    const exports = this.prebuilt.index.libraries[present(LIBRARY_OF_KNOWN.get(name), name)];
    return this.variable(
      present(
        exports.find(([text]) => text === name),
        name,
      )[1] as number,
    );
  }

  linked(form: LinkedForm): Variable {
    return this.variable(LINKED_FORMS.indexOf(form));
  }

  numberOf(variable: Variable): number | undefined {
    return this.numbers.get(variable);
  }

  /** Whether this is a standard variable that keeps its first value. */
  isConstant(variable: Variable): boolean {
    const number = this.numbers.get(variable);
    return number !== undefined && !this.prebuilt.index.assigned.includes(number);
  }

  /** Adds these variables to the program, with all that their definitions refer to. */
  need(roots: Iterable<Variable>): void {
    const fresh = new Set<number>();
    const add = (variable: Variable): Variable => {
      const number = this.numbers.get(variable);
      if (number !== undefined && !this.needed.has(number)) fresh.add(number);
      return variable;
    };
    for (const root of roots) add(root);
    for (const number of fresh) {
      const code = this.entry<DefinitionCode | null>(number);
      this.needed.set(
        number,
        code ? decodeDefinition(code, (other) => add(this.variable(other))) : undefined,
      );
    }
  }

  /** The definition of a standard variable, which this adds to the program. */
  definitionOf(variable: Variable): Core | undefined {
    this.need([variable]);
    return this.needed.get(this.numbers.get(variable) ?? -1);
  }

  /** Whether `need` has added this variable to the program. */
  includes(variable: Variable): boolean {
    return this.needed.has(this.numbers.get(variable) ?? -1);
  }

  needs(form: LinkedForm): boolean {
    return this.needed.has(LINKED_FORMS.indexOf(form));
  }

  link(form: LinkedForm, value: Core): void {
    this.needed.set(LINKED_FORMS.indexOf(form), value);
  }

  /** What the program needs, in the order of initialization. */
  definitions(): TopLevelBinding[] {
    return [...this.needed]
      .sort(([a], [b]) => a - b)
      .map(([number, value]) => ({
        variable: this.variable(number),
        value: present(value, "linked value"),
        standard: true,
      }));
  }

  private entry<T>(number: number): T {
    const { index, entries } = this.prebuilt;
    return JSON.parse(
      decoder.decode(entries.subarray(index.offsets[number], index.offsets[number + 1])),
    ) as T;
  }

  private variable(number: number): Variable {
    const known = this.meanings.get(number);
    if (known?.kind === "variable") return known.variable;
    const variable = { name: this.prebuilt.index.variables[number] };
    this.meanings.set(number, { kind: "variable", variable });
    this.numbers.set(variable, number);
    return variable;
  }

  private meaning(code: MeaningCode): Meaning {
    if (typeof code === "string") return this.builtIn(code);
    const number = typeof code === "number" ? code : code[0];
    if (typeof code === "number") {
      this.variable(number);
    } else if (!this.meanings.has(number)) {
      let source: Syntax | undefined;
      const thaw = (): Syntax => (source ??= this.thaw(this.entry<MacroCode>(number)));
      this.meanings.set(number, macroOf(this.cx, true, undefined, thaw));
    }
    return present(this.meanings.get(number), "standard meaning");
  }

  private thaw({ form, identifiers }: MacroCode): Syntax {
    // Identifiers that are spelled alike, but were told apart by their scopes, get different namespaces.
    const namespaces: Namespace[] = [];
    const names = new Map<string, Name>();
    for (const [key, text, code] of identifiers) {
      const namespace =
        namespaces.find((other) => !other.names.has(text)) ??
        namespaces[namespaces.push(new Namespace("closed")) - 1];
      if (code !== null) namespace.imports.set(text, { meaning: this.meaning(code) });
      names.set(key, namespace.name(text));
    }
    const convert = (datum: Datum): Syntax => {
      if (typeof datum === "object") {
        if (datum.kind === "symbol") return syntaxOf(present(names.get(datum.name), "identifier"), NO_SPAN);
        if (datum.kind === "vector")
          return syntaxOf({ kind: "vector", items: datum.items.map(convert) }, NO_SPAN);
        if (datum.kind === "pair") return listOf([convert(datum.car)], convert(datum.cdr), NO_SPAN);
      }
      return syntaxOf(atomOf(datum, namespaces[0]), NO_SPAN);
    };
    return convert(decodeDatum(form));
  }
}
