/** What an editor shows of the standard libraries. The package's build writes it, and no compilation reads it. */
import { memo } from "../base/maps.js";
import { lineStarts, positionOf, type Source } from "../base/span.js";
import type { Identifier, Meaning } from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { describeDefinition, type Description, type Signature } from "../reader/describe.js";
import { readSource, type Form } from "../reader/index.js";
import type { Exports } from "./imports.js";
import { isInternal } from "./libraries.js";

export const MANUAL_ASSET = "manual.json";

export interface ManualEntry extends Description {
  /** From the package's root. */
  readonly file: string;
  /** Of the name in its definition. Both count from 0, and a character is a UTF-16 unit. */
  readonly line: number;
  readonly character: number;
  readonly length: number;
}

export interface Manual {
  readonly entries: readonly ManualEntry[];
  /** For each library, the entry of each export. A core form has none. */
  readonly libraries: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export function writeManual(
  loaded: ReadonlyMap<string, Exports | undefined>,
  binders: ReadonlyMap<Meaning, Identifier>,
  bindings: readonly TopLevelBinding[],
): Manual {
  const values = new Map(bindings.map(({ variable, value }) => [variable, value]));
  const forms = new Map<Source, Form[]>();

  /** For a procedure that a macro defines, whose parameters only its expansion shows. */
  function signaturesOf(variable: Variable): Signature[] {
    let core: Core | undefined = values.get(variable);
    while (core?.kind === "ref" || (core?.kind === "prim" && core.name.endsWith("inline")))
      core = core.kind === "ref" ? values.get(core.variable) : core.args[0];
    if (core?.kind !== "lambda") return [];
    // A clause that one with a rest parameter covers is there only for speed.
    const covered = core.clauses.find(({ rest }) => rest)?.params.length ?? Infinity;
    return core.clauses
      .filter(({ params, rest }) => rest || params.length < covered)
      .map(({ params, rest }) => [...params.map(({ name }) => name), ...(rest ? [`${rest.name} ...`] : [])]);
  }

  function entryOf(meaning: Meaning, { span }: Identifier): ManualEntry {
    const { source, start, end } = span;
    const written = describeDefinition(
      memo(forms, source, () => readSource(source)),
      span,
    );
    const expanded = meaning.kind === "variable" ? signaturesOf(meaning.variable) : [];
    const hasOptions = written.signatures.flat().some((operand) => operand.startsWith("["));
    const line = positionOf(source, start).line - 1;
    const place = {
      file: source.name,
      line,
      character: start - lineStarts(source)[line],
      length: end - start,
    };
    return { ...place, ...written, ...(expanded.length > 0 && !hasOptions && { signatures: expanded }) };
  }

  const entries: ManualEntry[] = [];
  const numbers = new Map<Meaning, number>();
  const numbered = (exports: Exports = new Map()): [string, number][] =>
    [...exports].flatMap(([name, meaning]) => {
      const binder = binders.get(meaning);
      if (binder === undefined || meaning.kind === "form") return [];
      return [[name, memo(numbers, meaning, () => entries.push(entryOf(meaning, binder)) - 1)]];
    });
  const libraries = [...loaded]
    .filter(([key]) => !isInternal(key))
    .map(([key, exports]) => [key, Object.fromEntries(numbered(exports))]);
  return { entries, libraries: Object.fromEntries(libraries) as Manual["libraries"] };
}
