/** Reads a whole source. */
import { CompileError, diagnosticOf, type Diagnostic } from "../base/diagnostics.js";
import type { Source } from "../base/span.js";
import { FormBuilder } from "./builder.js";
import type { Form } from "./form.js";
import { readToken, skipAtmosphere, skipPreamble } from "./lexer.js";
import { readRecovering } from "./recover.js";
import { Scanner, type ReadOptions } from "./scanner.js";

export type { ReadOptions };

/** Recovery holds all of a source's tokens at once. */
const MAX_RECOVERED_LENGTH = 2 ** 22;

/** Reads every datum of a source. Throws a `CompileError` with its mistakes. */
export function readSource(source: Source, options: ReadOptions = {}): Form[] {
  const scanner = new Scanner(source, options);
  const builder = new FormBuilder();
  try {
    skipPreamble(scanner);
    for (;;) {
      skipAtmosphere(scanner);
      const start = scanner.offset;
      const token = readToken(scanner);
      builder.accept(token, scanner.spanFrom(start));
      if (token.kind === "end") return builder.forms;
    }
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const [first] = error.diagnostics;
    if (isHopeless(first)) throw error;
    const { problems } = readRecovering(source, options);
    throw problems.length === 0
      ? error
      : new CompileError(problems.map((problem) => diagnosticOf("error", problem)));
  }
}

/** Whether a mistake shows that the file is not Scheme, or is beyond a limit, so that only it is reported. */
const isHopeless = ({ code, span }: Diagnostic): boolean =>
  code === "unknown-language" ||
  code === "nested-too-deeply" ||
  span.source.text.length > MAX_RECOVERED_LENGTH ||
  span.source.text.includes("\0");
