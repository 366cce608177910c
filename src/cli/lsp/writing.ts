/** The requests that help to write code, and those that change it. */
import {
  CodeActionKind,
  CompletionItemKind,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  type CodeAction,
  type Connection,
  type DocumentFormattingParams,
  type Range,
  type SignatureInformation,
  type TextEdit,
} from "vscode-languageserver";
import { Analysis } from "../../analysis/analysis.js";
import {
  callHelpAt,
  completionsAt,
  usageOf,
  type CallHelp,
  type Completion,
} from "../../analysis/assistance.js";
import { importFixes } from "../../analysis/imports.js";
import { checkRenamable, Refusal, renaming } from "../../analysis/references.js";
import { CompileError } from "../../base/diagnostics.js";
import { indentationsOf } from "../../format/indent.js";
import type { Signature } from "../../reader/describe.js";
import { rulesFor } from "../format.js";
import { offsetAt, rangeOf, type Documents } from "./documents.js";
import { markdownOf } from "./reading.js";

const COMPLETION_KINDS: Record<Completion["kind"], CompletionItemKind> = {
  procedure: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  syntax: CompletionItemKind.Keyword,
  word: CompletionItemKind.Text,
};

/** The parameter that takes an operand, which for those past the end is the one that repeats. */
function parameterFor(operand: number, operands: Signature): number | undefined {
  const repeated = operands.findIndex((each) => each.endsWith("..."));
  return repeated >= 0 ? Math.min(operand, repeated) : operand < operands.length ? operand : undefined;
}

function signatureOf({ name, comment, operand }: CallHelp, operands: Signature): SignatureInformation {
  const ends = operands.map((_, i) => usageOf(name, operands.slice(0, i + 1)).length - 1);
  const parameters = ends.map((end, i) => ({ label: [end - operands[i].length, end] as [number, number] }));
  return {
    label: usageOf(name, operands),
    documentation: comment,
    parameters,
    activeParameter: parameterFor(operand, operands) ?? operand,
  };
}

/** The editor shows the reason. */
function refusing<T>(body: () => T): T | ResponseError {
  try {
    return body();
  } catch (error) {
    if (error instanceof Refusal) return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    throw error;
  }
}

export function serveWriting(connection: Connection, documents: Documents): void {
  connection.onCompletion((params) => {
    const cursor = documents.cursor(params);
    const { start, completions } = completionsAt(documents.workspace(), cursor);
    // An editor's own idea of a word may end at a hyphen.
    const range = rangeOf({ source: cursor.source, start, end: cursor.offset });
    return completions.map((each) => ({
      label: each.name,
      kind: COMPLETION_KINDS[each.kind],
      detail: each.usages[0],
      documentation: {
        kind: MarkupKind.Markdown,
        value: markdownOf({ ...each, usages: each.usages.slice(1) }),
      },
      sortText: `${each.library === undefined ? 0 : 1}${each.name}`,
      textEdit: { range, newText: each.name },
    }));
  });

  connection.onSignatureHelp((params) => {
    const help = callHelpAt(documents.workspace(), documents.cursor(params));
    if (help === undefined) return null;
    const signatures = help.signatures.map((operands) => signatureOf(help, operands));
    const activeSignature = Math.max(
      0,
      help.signatures.findIndex((operands) => parameterFor(help.operand, operands) !== undefined),
    );
    return { signatures, activeSignature, activeParameter: signatures[activeSignature].activeParameter };
  });

  connection.onPrepareRename((params) =>
    refusing(() => {
      const { source, offset } = documents.cursor(params);
      const occurrence = new Analysis(documents.workspace(), source).occurrenceAt(offset);
      checkRenamable(occurrence);
      return rangeOf(occurrence.span);
    }),
  );

  connection.onRenameRequest((params) =>
    refusing(() => {
      const [workspace, { source, offset }] = [documents.workspace(), documents.cursor(params)];
      const analysis = new Analysis(workspace, source);
      return documents.editOf(renaming(workspace, analysis, analysis.occurrenceAt(offset), params.newName));
    }),
  );

  connection.onCodeAction(({ textDocument, context }) => {
    const [workspace, source] = [documents.workspace(), documents.source(textDocument.uri)];
    return context.diagnostics.flatMap((diagnostic): CodeAction[] => {
      if (diagnostic.code !== "unbound-name") return [];
      const span = {
        source,
        start: offsetAt(source, diagnostic.range.start),
        end: offsetAt(source, diagnostic.range.end),
      };
      return importFixes(workspace, new Analysis(workspace, source), span).map(({ library, edit }, i) => ({
        title: `Import ${library}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: i === 0,
        edit: documents.editOf([edit]),
      }));
    });
  });

  /** Code that cannot be read is left alone: its diagnostics say why. */
  function format({ textDocument, range }: DocumentFormattingParams & { range?: Range }): TextEdit[] {
    const source = documents.source(textDocument.uri);
    const { standard } = documents.workspace().optionsFor(source);
    try {
      return indentationsOf(source, { standard, rules: rulesFor(source.name) })
        .filter(
          ({ line }) =>
            range === undefined ||
            (line >= range.start.line && line < range.end.line + Math.min(range.end.character, 1)),
        )
        .map(({ line, length, column }) => ({
          range: { start: { line, character: 0 }, end: { line, character: length } },
          newText: " ".repeat(column),
        }));
    } catch (error) {
      if (error instanceof CompileError) return [];
      throw error;
    }
  }
  connection.onDocumentFormatting(format);
  connection.onDocumentRangeFormatting(format);
}
