/** The requests that explain code, and those that find places in it. */
import { join } from "node:path";
import {
  DocumentHighlightKind,
  MarkupKind,
  SymbolKind,
  type Connection,
  type DocumentSymbol,
  type Location,
  type SymbolInformation,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { Analysis, type Definition } from "../../analysis/analysis.js";
import { hoverAt, type Summary } from "../../analysis/assistance.js";
import { expansionAt } from "../../analysis/expansion.js";
import { occurrencesOf, referencesTo } from "../../analysis/references.js";
import { outline, type Outlined } from "../../analysis/symbols.js";
import { PACKAGE_ROOT } from "../../driver/node-files.js";
import { rangeOf, type Documents } from "./documents.js";

const SYMBOL_KINDS: Record<Outlined["kind"], SymbolKind> = {
  library: SymbolKind.Module,
  record: SymbolKind.Struct,
  syntax: SymbolKind.Operator,
  procedure: SymbolKind.Function,
  variable: SymbolKind.Variable,
};

/** The fence is longer than any run of backquotes in the code. */
function codeBlock(code: string): string {
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}scheme\n${code}\n${fence}`;
}

/** A comment is plain text, except that names stand between backquotes. */
const prose = (comment: string): string =>
  comment.replace(/(`[^`\n]+`)|[\\`*_[\]<>#&]/g, (match, code) => (code ? match : `\\${match}`));

export function markdownOf({ usages, comment, library }: Summary): string {
  const parts = [
    usages.length > 0 && codeBlock(usages.join("\n")),
    prose(comment),
    library && `From \`${library}\``,
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function serveReading(connection: Connection, documents: Documents): void {
  function analyze(params: TextDocumentPositionParams) {
    const [workspace, { source, offset }] = [documents.workspace(), documents.cursor(params)];
    const analysis = new Analysis(workspace, source);
    return { workspace, analysis, offset, occurrence: analysis.occurrenceAt(offset) };
  }

  function locationOf({ span, entry }: Definition): Location[] {
    if (span !== undefined) return [documents.locationOf(span)];
    if (entry === undefined) return [];
    const { file, line, character, length } = entry;
    const range = { start: { line, character }, end: { line, character: character + length } };
    return [{ uri: documents.uriOf(join(PACKAGE_ROOT, file)), range }];
  }

  connection.onHover((params) => {
    const { analysis, offset } = analyze(params);
    const hover = hoverAt(analysis, offset);
    if (hover === undefined) return null;
    const expansion = expansionAt(analysis, offset);
    const isOnKeyword = expansion?.isStandard === false && expansion.span.start + 1 === hover.span.start;
    const value = markdownOf(hover) + (isOnKeyword ? `\n\nExpands to\n\n${codeBlock(expansion.code)}` : "");
    return { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(hover.span) };
  });

  connection.onRequest("schwa/expandMacro", (params: TextDocumentPositionParams) => {
    const { analysis, offset } = analyze(params);
    const expansion = expansionAt(analysis, offset);
    return expansion
      ? { name: expansion.name, range: rangeOf(expansion.span), expansion: expansion.code }
      : null;
  });

  connection.onDefinition((params) => analyze(params).occurrence?.definitions.flatMap(locationOf) ?? []);

  connection.onReferences((params) => {
    const { workspace, analysis, occurrence } = analyze(params);
    return (occurrence ? referencesTo(workspace, analysis, occurrence) : [])
      .filter(
        ({ span, definitions }) =>
          params.context.includeDeclaration || !definitions.some((each) => each.span === span),
      )
      .map(({ span }) => documents.locationOf(span));
  });

  connection.onDocumentHighlight((params) => {
    const { analysis, occurrence } = analyze(params);
    return (occurrence ? occurrencesOf([analysis], occurrence) : [])
      .filter(({ span }) => analysis.holds(span, span.start))
      .map(({ span }) => ({ range: rangeOf(span), kind: DocumentHighlightKind.Text }));
  });

  const nested = ({ name, kind, whole, nameSpan, children }: Outlined): DocumentSymbol => ({
    name,
    kind: SYMBOL_KINDS[kind],
    range: rangeOf(whole),
    selectionRange: rangeOf(nameSpan),
    children: children.map(nested),
  });
  connection.onDocumentSymbol(({ textDocument }) => outline(documents.source(textDocument.uri)).map(nested));

  const flat = ({ name, kind, nameSpan, children }: Outlined): SymbolInformation[] => [
    { name, kind: SYMBOL_KINDS[kind], location: documents.locationOf(nameSpan) },
    ...children.flatMap(flat),
  ];
  connection.onWorkspaceSymbol(({ query }) => {
    const workspace = documents.workspace();
    const sources = documents.folders.flatMap((folder) =>
      workspace.sourcesAround({ name: folder, text: "" }),
    );
    const symbols = [...new Map(sources.map((source) => [source.name, source])).values()]
      .flatMap(outline)
      .flatMap(flat);
    return symbols.filter(({ name }) => name.toLowerCase().includes(query.toLowerCase()));
  });
}
