/**
 * What an editor asks about code, for the language server and the playground alike. The answers come from the
 * compiler's own expander, so they respect hygiene.
 *
 *   recorder, analysis    what each identifier of a program came to
 *   assistance            hover, completion and signature help
 *   references            finding and renaming, across files
 *   symbols               the definitions that a file's text shows
 *   imports               adding a missing import
 *   expansion             what a macro use stands for
 */
import type { Files } from "../base/files.js";
import type { Source, Span } from "../base/span.js";
import type { CompileOptions } from "../driver/options.js";

export type SourceOptions = Pick<CompileOptions, "includePaths" | "features" | "standard">;

/** The files of a project, as the editor has them now. */
export interface Workspace {
  readonly files: Files;
  optionsFor(root: Source): SourceOptions;
  /** The one name of a file that has several. */
  canonical(name: string): string;
  /** The file to expand for the sake of this one: itself, or one that includes it. */
  rootOf(source: Source): Source;
  /** The sources of the project that `source` belongs to, with itself. */
  sourcesAround(source: Source): Source[];
}

/** Puts `text` in place of a span. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export const loneFile = (files: Files): Workspace => ({
  files,
  optionsFor: () => ({}),
  canonical: (name) => name,
  rootOf: (source) => source,
  sourcesAround: (source) => [source],
});

/** The workspace as it would be if these sources were saved. */
export function withSources(workspace: Workspace, sources: readonly Source[]): Workspace {
  const changed = (name: string): Source | undefined =>
    sources.find((source) => workspace.canonical(source.name) === workspace.canonical(name));
  const read = (path: string): Uint8Array | undefined => {
    const source = changed(path);
    return source === undefined ? workspace.files.read(path) : new TextEncoder().encode(source.text);
  };
  return {
    ...workspace,
    files: { ...workspace.files, read },
    rootOf: (source) => changed(workspace.rootOf(source).name) ?? workspace.rootOf(source),
  };
}

export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);
