/** Mends an unbound name by importing a library that exports it. */
import type { Source, Span } from "../base/span.js";
import { isLibraryKeyword } from "../libraries/declarations.js";
import type { Form } from "../reader/index.js";
import { elementsOf, formsAround, keywordOf, symbolOf } from "../reader/outline.js";
import { formsOf, type Analysis } from "./analysis.js";
import { textOf, type Edit, type Workspace } from "./workspace.js";

export interface ImportFix {
  readonly library: string;
  readonly edit: Edit;
}

const librariesIn = (source: Source): Form[] =>
  formsOf(source).filter((form) => isLibraryKeyword(keywordOf(form)) && elementsOf(form).length > 1);

function exportsName(library: Form, name: string): boolean {
  const specs = elementsOf(library).flatMap((part) =>
    keywordOf(part) === "export" ? elementsOf(part).slice(1) : [],
  );
  const outer = (spec: Form): Form | undefined => (spec.kind === "list" ? spec.items.at(-1) : spec);
  return specs.some((spec) => symbolOf(outer(spec)) === name);
}

const insertion = (source: Source, at: number, text: string): Edit => ({
  span: { source, start: at, end: at },
  text,
});

/** The project's own libraries come first. `span` is that of the unbound name. */
export function importFixes(workspace: Workspace, analysis: Analysis, span: Span): ImportFix[] {
  const { source, program } = analysis;
  const name = textOf(span);
  const root = workspace.rootOf(source);
  const [outermost] = formsAround(formsOf(source), span.start);
  const library =
    root === source ? librariesIn(source).find((form) => form === outermost) : librariesIn(root).at(0);
  const own = workspace
    .sourcesAround(source)
    .flatMap((each) => (each.text.includes(name) ? librariesIn(each) : []))
    .filter((each) => exportsName(each, name))
    .map((each) => textOf(elementsOf(each)[1].span))
    .filter((key) => library === undefined || key !== textOf(elementsOf(library)[1].span));
  const keys = new Set([...own, ...program.exporters(name).map((each) => each.library)]);
  const declarations = library ? elementsOf(library) : formsOf(root);
  // `#lang sicp` reads as an import, but nothing can be added to it.
  const imports = declarations.findLast((form) => keywordOf(form) === "import");
  const newline = /\r\n?|\n/.exec(root.text)?.[0] ?? "\n";

  const editFor = (key: string): Edit => {
    if (imports !== undefined && root.text[imports.span.start] === "#")
      return insertion(root, imports.span.end, `${newline}(import ${key})`);
    if (imports !== undefined)
      return insertion(root, (elementsOf(imports).at(-1) ?? imports).span.end, ` ${key}`);
    if (library !== undefined)
      return insertion(root, elementsOf(library)[1].span.end, `${newline}  (import ${key})`);
    // A script stops seeing the standard libraries once it imports any.
    const used = analysis.occurrences.flatMap((each) =>
      analysis.holds(each.span, each.span.start) ? (each.definitions[0].library ?? []) : [],
    );
    const all = new Set(["(scheme base)", ...used.sort(), key]);
    return insertion(root, declarations[0].span.start, `(import ${[...all].join(" ")})${newline}${newline}`);
  };
  return [...keys].map((key) => ({ library: key, edit: editFor(key) }));
}
