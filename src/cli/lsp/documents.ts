/** The editor's open documents, and the way between its addresses and the compiler's spans. */
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type {
  Location,
  Position,
  Range,
  TextDocumentPositionParams,
  WorkspaceEdit,
} from "vscode-languageserver";
import type { Cursor } from "../../analysis/analysis.js";
import type { Edit, SourceOptions, Workspace } from "../../analysis/workspace.js";
import { present } from "../../base/assert.js";
import { lineStarts, lineText, positionOf, type Source, type Span } from "../../base/span.js";
import { snapshot } from "./project.js";

/** The protocol counts lines from 0, and characters in UTF-16 units. */
function positionAt(source: Source, offset: number): Position {
  const line = positionOf(source, offset).line - 1;
  return { line, character: offset - lineStarts(source)[line] };
}

/** As the protocol has it, a position past the end of its line is at that end. */
export function offsetAt(source: Source, { line, character }: Position): number {
  const start = lineStarts(source).at(line);
  return start === undefined
    ? source.text.length
    : start + Math.min(character, lineText(source, line + 1).length);
}

export const rangeOf = ({ source, start, end }: Span): Range => ({
  start: positionAt(source, start),
  end: positionAt(source, end),
});

export class Documents {
  folders: readonly string[] = [];
  /** By path. */
  readonly open = new Map<string, Source>();
  /** The editor's own spelling of each open document's URI. */
  private readonly uris = new Map<string, string>();

  constructor(private readonly options: SourceOptions) {}

  /** A document that has never been saved stands in the project's folder. */
  private pathOf(uri: string): string {
    return uri.startsWith("file:")
      ? fileURLToPath(uri)
      : join(this.folders[0] ?? resolve(), encodeURIComponent(uri));
  }

  update(uri: string, text: string): void {
    const name = this.pathOf(uri);
    this.open.set(name, { name, text });
    this.uris.set(name, uri);
  }

  close(uri: string): void {
    for (const map of [this.open, this.uris]) map.delete(this.pathOf(uri));
  }

  workspace(): Workspace {
    return snapshot(this.open, this.folders, this.options);
  }

  source(uri: string): Source {
    return present(this.open.get(this.pathOf(uri)), `open document ${uri}`);
  }

  cursor({ textDocument, position }: TextDocumentPositionParams): Cursor {
    const source = this.source(textDocument.uri);
    return { source, offset: offsetAt(source, position) };
  }

  uriOf(name: string): string {
    return this.uris.get(resolve(name)) ?? pathToFileURL(name).href;
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.source.name), range: rangeOf(span) };
  }

  editOf(edits: readonly Edit[]): WorkspaceEdit {
    const changes: WorkspaceEdit["changes"] = {};
    for (const { span, text } of edits)
      (changes[this.uriOf(span.source.name)] ??= []).push({ range: rangeOf(span), newText: text });
    return { changes };
  }
}
