/** Finds the uses of a definition throughout a project, and renames it. */
import { CompileError } from "../base/diagnostics.js";
import type { Source } from "../base/span.js";
import { readSource } from "../reader/index.js";
import { symbolOf } from "../reader/outline.js";
import { Analysis, isWritten, type Definition, type Occurrence } from "./analysis.js";
import { withSources, type Edit, type Workspace } from "./workspace.js";

/** Says why a name cannot be changed. */
export class Refusal extends Error {}

/** The programs that may use a definition: those whose text has its name, or a name that an export gave it. */
function analysesFor(workspace: Workspace, first: Analysis, { name, key }: Definition): Analysis[] {
  const rootName = (source: Source): string => workspace.canonical(workspace.rootOf(source).name);
  const analyses = new Map([[rootName(first.source), first]]);
  const sources = workspace.sourcesAround(first.source);
  const names = new Set([name.toLowerCase()]);
  for (const each of names) {
    for (const source of sources.filter(({ text }) => text.toLowerCase().includes(each))) {
      const analysis = analyses.get(rootName(source)) ?? new Analysis(workspace, source);
      analyses.set(rootName(source), analysis);
      for (const { isAlias, name, definitions } of analysis.occurrences)
        if (isAlias && definitions.some((definition) => definition.key === key))
          names.add(name.toLowerCase());
    }
  }
  return [...analyses.values()];
}

/** An identifier that a macro uses in two ways ties the two definitions together. */
export function occurrencesOf(analyses: readonly Analysis[], start: Occurrence): Occurrence[] {
  const all = analyses.flatMap((analysis) =>
    analysis.occurrences.map((each) => [analysis.placeOf(each.span), each] as const),
  );
  const keys = new Set(start.definitions.map(({ key }) => key));
  for (let size = 0; size < keys.size;) {
    size = keys.size;
    for (const [, { definitions }] of all)
      if (definitions.some(({ key }) => keys.has(key))) for (const { key } of definitions) keys.add(key);
  }
  return [
    ...new Map(all.filter(([, { definitions }]) => definitions.some(({ key }) => keys.has(key)))).values(),
  ];
}

export function referencesTo(workspace: Workspace, analysis: Analysis, start: Occurrence): Occurrence[] {
  return occurrencesOf(analysesFor(workspace, analysis, start.definitions[0]), start);
}

/** Throws a `Refusal` if no name would do. */
export function checkRenamable(occurrence: Occurrence | undefined): asserts occurrence is Occurrence {
  if (occurrence === undefined) throw new Refusal("there is no name here that has a definition");
  for (const { name, span, library } of occurrence.definitions) {
    if (span === undefined) throw new Refusal(`\`${occurrence.name}\` belongs to ${library}`);
    if (/(?:^|[/\\])node_modules[/\\]/.test(span.source.name))
      throw new Refusal(`\`${name}\` belongs to an installed package`);
    if (!isWritten(span, name)) throw new Refusal(`\`${name}\` is a name that a macro makes up`);
    if (name !== occurrence.name)
      throw new Refusal(`\`${occurrence.name}\` is another name for \`${name}\`; rename that`);
  }
}

function symbolIn(text: string): string | undefined {
  try {
    const [form] = readSource({ name: "", text });
    return form?.span.end - form?.span.start === text.length ? symbolOf(form) : undefined;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** The edits that rename a definition. It tries them, and throws a `Refusal` if any name would come to mean something else. */
export function renaming(
  workspace: Workspace,
  analysis: Analysis,
  start: Occurrence | undefined,
  text: string,
): Edit[] {
  checkRenamable(start);
  if (symbolIn(text) === undefined) throw new Refusal(`\`${text}\` is not an identifier`);
  const analyses = analysesFor(workspace, analysis, start.definitions[0]);
  const occurrences = occurrencesOf(analyses, start);
  const aliases = occurrences.filter(({ isAlias }) => isAlias).map(({ name }) => name);
  const edits = occurrences.flatMap((each): Edit[] => {
    const { span, name } = each;
    if (name === start.name) checkRenamable(each);
    // An import may have put a prefix before it.
    if (name !== start.name && aliases.some((alias) => name.endsWith(alias))) return [];
    return name.endsWith(start.name)
      ? [{ span: { ...span, start: span.start + name.length - start.name.length }, text }]
      : [];
  });
  if (!keepsMeanings(workspace, analyses, edits))
    throw new Refusal(`renaming \`${start.name}\` to \`${text}\` would change what some name refers to`);
  return edits;
}

function keepsMeanings(workspace: Workspace, analyses: readonly Analysis[], edits: readonly Edit[]): boolean {
  const editsOf = ({ name }: Source): Edit[] =>
    edits.filter(({ span }) => workspace.canonical(span.source.name) === workspace.canonical(name));
  const edited = (source: Source): Source => ({
    name: source.name,
    text: editsOf(source)
      .sort((a, b) => b.span.start - a.span.start)
      .reduce(
        (text, { span, text: name }) => text.slice(0, span.start) + name + text.slice(span.end),
        source.text,
      ),
  });
  const after = withSources(workspace, [...new Set(edits.map(({ span }) => span.source))].map(edited));
  return analyses.every((before) => {
    const again = new Analysis(after, edited(before.source));
    return again.program.cx.errorCount <= before.program.cx.errorCount && shapeOf(again) === shapeOf(before);
  });
}

/** Which occurrences go with which definition, in a form that neither names nor offsets change. */
function shapeOf(analysis: Analysis): string {
  const file = ({ span }: Occurrence): string => span.source.name;
  const inOrder = analysis.occurrences.sort(
    (a, b) => file(a).localeCompare(file(b)) || a.span.start - b.span.start,
  );
  const numbers = new Map(inOrder.map(({ span }, i) => [analysis.placeOf(span), i]));
  return inOrder
    .map(({ definitions }) =>
      definitions.map(({ span, key }) => (span ? numbers.get(analysis.placeOf(span)) : key)),
    )
    .join(";");
}
