/** Keeps the editor's diagnostics up to date. They are those of `schwa check`. */
import { join } from "node:path";
import { DiagnosticSeverity, type Connection, type Diagnostic as Published } from "vscode-languageserver";
import type { Workspace } from "../../analysis/workspace.js";
import { CompileError, type Diagnostic } from "../../base/diagnostics.js";
import type { Source, Span } from "../../base/span.js";
import { checkWith } from "../../driver/compile.js";
import { PACKAGE_ROOT } from "../../driver/node-files.js";
import { isStackOverflow, tooDeep } from "../../driver/too-deep.js";
import { keywordOf, allForms } from "../../reader/outline.js";
import { formsOf } from "../../analysis/analysis.js";
import { failureOf } from "../failure.js";
import { rangeOf, type Documents } from "./documents.js";
import { isInside } from "./project.js";

/** Keystrokes that come closer than this are checked together. */
const QUIET_MS = 15;

async function check(workspace: Workspace, source: Source): Promise<readonly Diagnostic[]> {
  const root = workspace.rootOf(source);
  try {
    return await checkWith(workspace.files, root.text, {
      ...workspace.optionsFor(root),
      filename: root.name,
      staticLoad: true,
    });
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    if (isStackOverflow(error)) return [tooDeep(source.name, source.text)];
    throw error;
  }
}

export class Checker {
  /** The paths of the documents to check, the most urgent first. */
  private waiting: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {}

  /** Any open document may depend on the one that changed. */
  schedule(first?: Source): void {
    this.waiting = [...new Set([...(first ? [first.name] : []), ...this.documents.open.keys()])];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.next(), QUIET_MS);
  }

  /** One document at a time, so that requests are answered in between. */
  private async next(): Promise<void> {
    const source = this.documents.open.get(this.waiting.shift() ?? "");
    if (this.waiting.length > 0) this.timer = setTimeout(() => void this.next(), 0);
    // The standard libraries' sources are there to be read, and only the package's build may compile them.
    if (source === undefined || isInside(source.name, join(PACKAGE_ROOT, "rts"))) return;
    const workspace = this.documents.workspace();
    const diagnostics = await check(workspace, source).then(
      (found) => this.published(workspace, source, found),
      (error: unknown): Published[] => [
        { range: rangeOf({ source, start: 0, end: 0 }), source: "schwa", message: failureOf(error).message },
      ],
    );
    await this.connection.sendDiagnostics({ uri: this.documents.uriOf(source.name), diagnostics });
  }

  /** An error in another file shows at the use of its macro here, or else at the first import. */
  private published(workspace: Workspace, source: Source, found: readonly Diagnostic[]): Published[] {
    const isHere = (span: Span | undefined): boolean =>
      span !== undefined && workspace.canonical(span.source.name) === source.name;
    const elsewhere = new Set<string>();
    return found.flatMap(({ severity, code, span, message, notes = [], hint }): Published[] => {
      let place = isHere(span) ? span : notes.find((note) => isHere(note.span))?.span;
      let text = message;
      if (place === undefined) {
        if (severity === "warning" || elsewhere.has(span.source.name)) return [];
        elsewhere.add(span.source.name);
        const declaration = allForms(formsOf(source)).find((form) => keywordOf(form) === "import");
        place = declaration?.span ?? { source, start: 0, end: 0 };
        text = `in ${span.source.name}: ${message}`;
      }
      const related = [...(place === span ? [] : [{ span, message }]), ...notes];
      const lines = [
        text,
        ...notes.flatMap((note) => (note.span ? [] : `note: ${note.message}`)),
        ...(hint ? [`hint: ${hint}`] : []),
      ];
      return [
        {
          range: rangeOf(place),
          severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
          code,
          source: "schwa",
          message: lines.join("\n"),
          relatedInformation: related.flatMap((each) =>
            each.span ? { location: this.documents.locationOf(each.span), message: each.message } : [],
          ),
        },
      ];
    });
  }
}
