/** Expands the standard libraries when the package is built. */
import { present } from "../base/assert.js";
import { diagnosticOf, type Diagnostic } from "../base/diagnostics.js";
import { memo } from "../base/maps.js";
import { Abandoned, BadForm } from "../expander/context.js";
import { featuresWith } from "../expander/forms/cond-expand.js";
import { freeze } from "../expander/macros/freeze.js";
import { LINKED_FORMS, type LinkedForm } from "../expander/syntax/core-forms.js";
import {
  EMPTY,
  syntaxOf,
  type Identifier,
  type Macro,
  type Meaning,
  type Syntax,
} from "../expander/syntax/syntax.js";
import type { Core, Variable } from "../ir/core.js";
import { LIBRARY_OF_KNOWN, PRIMITIVES_LIBRARY, type KnownName } from "../ir/known.js";
import { forEachNode } from "../ir/walk-core.js";
import {
  encodeDatum,
  encodeDefinition,
  ENTRIES_ASSET,
  INDEX_ASSET,
  type Index,
  type MacroCode,
  type MeaningCode,
} from "./codec.js";
import type { Exports } from "./imports.js";
import { Libraries, type Declared } from "./libraries.js";
import { MANUAL_ASSET, writeManual } from "./manual.js";
import type { LibraryName } from "./names.js";
import { otherNamesOf, VECTOR_TAGS } from "./srfis.js";

const ROOT = "rts/";

export interface Prebuilt {
  readonly assets: Map<string, Uint8Array>;
  /** A library with errors is left out, and so are those that import it. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A file with `@` in its name stands for one file for each type of SRFI 160, with the type's tag for every `@`. */
function instancesOf([path, bytes]: [string, Uint8Array]): [string, Uint8Array][] {
  if (!path.includes("@")) return [[path, bytes]];
  const text = new TextDecoder().decode(bytes);
  return VECTOR_TAGS.map((tag) => [
    path.replace("@", tag),
    new TextEncoder().encode(text.replaceAll("@", tag)),
  ]);
}

/** `files` holds every file under `rts/`, by its path there. */
export function prebuildLibraries(files: ReadonlyMap<string, Uint8Array>): Prebuilt {
  const sources = new Map([...files].flatMap(instancesOf));
  const builder = new Builder(sources);
  for (const path of [...sources.keys()].filter((name) => name.endsWith(".sld")).sort()) {
    const parts = path
      .replace(/\.sld$/, "")
      .replace(/^internal\//, "schwa/$&")
      .split("/");
    const syntax = syntaxOf(EMPTY, { source: { name: ROOT + path, text: "" }, start: 0, end: 0 });
    const key = `(${parts.join(" ")})`;
    try {
      builder.load({ key, parts, syntax });
      for (const [name, library] of LIBRARY_OF_KNOWN) if (library === key) builder.known(name, syntax);
    } catch (error) {
      if (!(error instanceof BadForm || error instanceof Abandoned)) throw error;
    }
  }
  const diagnostics = builder.cx.problems.map(({ severity, report }) => diagnosticOf(severity, report));
  const manual = writeManual(builder.loaded, builder.binders, builder.bindings);
  return {
    assets: builder.assets().set(MANUAL_ASSET, new TextEncoder().encode(JSON.stringify(manual))),
    diagnostics,
  };
}

class Builder extends Libraries {
  private readonly linkedVariables = LINKED_FORMS.map((name): Variable => ({ name }));
  /** Where each meaning is defined. */
  readonly binders = new Map<Meaning, Identifier>();

  constructor(sources: ReadonlyMap<string, Uint8Array>) {
    const files = {
      read: (path: string): Uint8Array | undefined => sources.get(path.slice(ROOT.length)),
      asset: (name: string): never => {
        throw new Error(`the asset ${name} is not built yet`);
      },
    };
    super({ files }, featuresWith([]));
    this.cx.standard = true;
    this.cx.observer = { bound: (id, meaning) => void memo(this.binders, meaning, () => id) };
  }

  linked(form: LinkedForm): Variable {
    return this.linkedVariables[LINKED_FORMS.indexOf(form)];
  }

  standardDefinition(): undefined {
    return undefined;
  }

  exporters(name: string): { library: string; meaning: Meaning }[] {
    return [...this.loaded].flatMap(([library, exports]) => {
      const meaning = exports?.get(name);
      return meaning === undefined ? [] : [{ library, meaning }];
    });
  }

  evaluator(at: Syntax): never {
    return this.cx.fail(
      "bad-transformer",
      at,
      "a standard macro must be a `syntax-rules` form, which needs no evaluator",
    );
  }

  protected pathsOf({ parts }: LibraryName): string[] {
    return [`${ROOT}${parts.join("/").replace(/^schwa\/(?=internal\/)/, "")}.sld`];
  }

  protected ready({ key }: LibraryName): Exports | undefined {
    return key === PRIMITIVES_LIBRARY ? this.primitives() : undefined;
  }

  protected suggestion(): string {
    return "every library that imports it is left out";
  }

  protected override expand(library: Declared): Exports {
    const { errorCount } = this.cx;
    const exports = super.expand(library);
    if (this.cx.errorCount > errorCount) throw new BadForm();
    return exports;
  }

  known(name: KnownName, at: Syntax): Variable {
    const key = present(LIBRARY_OF_KNOWN.get(name), name);
    const library = { key, parts: key.slice(1, -1).split(" "), syntax: at };
    const meaning = this.cx.attempt(() => this.load(library))?.get(name);
    return meaning?.kind === "variable"
      ? meaning.variable
      : this.cx.fail("missing-library", at, `the compiler needs \`${name}\` from ${key}`);
  }

  assets(): Map<string, Uint8Array> {
    const variables = [...this.linkedVariables];
    const values: (Core | undefined)[] = [];
    for (const { variable, value } of this.bindings) {
      if (variable !== undefined) values[variables.push(variable) - 1] = value;
    }
    const numbers = new Map(variables.map((variable, number) => [variable, number]));
    const entries: unknown[] = Array.from(values, (value) =>
      value ? encodeDefinition(value, numbers) : null,
    );
    entries.length = variables.length;

    const macros = new Map<Macro, number>();
    const encode = (meaning: Meaning | undefined): MeaningCode | null => {
      if (meaning === undefined) return null;
      if (meaning.kind === "variable") return numbers.get(meaning.variable) ?? null;
      if (meaning.kind === "form" || meaning.kind === "primitive") return meaning.name;
      if (meaning.kind !== "macro" || typeof meaning.source === "object") return null;
      const known = macros.get(meaning);
      if (known !== undefined) return [known];
      const number = entries.push(null) - 1;
      macros.set(meaning, number);
      const { form, identifiers } = freeze(this.cx, meaning.source());
      entries[number] = {
        form: encodeDatum(form),
        identifiers: identifiers.map(({ key, id, meaning }) => [key, id.node.text, encode(meaning)]),
      } satisfies MacroCode;
      return [number];
    };
    const libraries: Record<string, [string, MeaningCode][]> = {};
    for (const [key, exports] of this.loaded) {
      if (exports === undefined || key === PRIMITIVES_LIBRARY) continue;
      libraries[key] = [...exports].map(([name, meaning]) => [
        name,
        present(encode(meaning) ?? undefined, name),
      ]);
      for (const name of otherNamesOf(key)) libraries[name] = libraries[key];
    }

    const encoder = new TextEncoder();
    const texts = Array.from(entries, (entry) => `${JSON.stringify(entry ?? null)}\n`);
    const offsets = [0];
    for (const text of texts) offsets.push(offsets[offsets.length - 1] + encoder.encode(text).length);
    const assigned = new Set<number>();
    forEachNode(
      values.flatMap((value) => value ?? []),
      (core) => {
        const number = core.kind === "set" ? numbers.get(core.variable) : undefined;
        if (number !== undefined) assigned.add(number);
      },
    );
    const index: Index = {
      variables: variables.map(({ name }) => name),
      assigned: [...assigned],
      offsets,
      libraries,
    };
    return new Map([
      [INDEX_ASSET, encoder.encode(JSON.stringify(index))],
      [ENTRIES_ASSET, encoder.encode(texts.join(""))],
    ]);
  }
}
