import { positionOf, type Span } from "./span.js";

/** What a pass has to say about a mistake. */
export interface Report {
  /** A stable name for the kind of mistake, such as `unbound-name`. */
  readonly code: string;
  readonly span: Span;
  readonly message: string;
  readonly notes?: readonly { readonly span?: Span; readonly message: string }[];
  readonly hint?: string;
}

export interface Diagnostic extends Report {
  readonly severity: "error" | "warning";
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function diagnosticOf(severity: Diagnostic["severity"], report: Report): Diagnostic {
  const { source, start } = report.span;
  return { severity, file: source.name, ...positionOf(source, start), ...report };
}

/** The first line of a diagnostic, in the form that editors recognize. */
export function headline({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

/** Thrown when a source has errors. `diagnostics` holds its warnings too. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(headline).join("\n"));
  }
}

/** Collects the diagnostics of one compilation. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];

  error(report: Report): void {
    this.all.push(diagnosticOf("error", report));
  }

  warning(report: Report): void {
    this.all.push(diagnosticOf("warning", report));
  }

  throwIfErrors(): void {
    if (this.all.some(({ severity }) => severity === "error")) throw new CompileError(this.all);
  }
}

/** Thrown by a late pass that finds the program past a limit, with a place in the code at fault if it has one. */
export class TooLarge extends Error {
  constructor(
    message: string,
    readonly span: Span | undefined,
  ) {
    super(message);
  }
}
