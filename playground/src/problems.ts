/** The compiler's diagnostics, put into words for the page. */
import { headline, type Diagnostic } from "../../src/base/diagnostics.js";
import { positionOf, type Span } from "../../src/base/span.js";
import type { Tone } from "./page.js";
import type { CompileReply } from "./protocol.js";

const FAILURES = { compiler: "The compiler failed", download: "A download failed" };

function placeOf({ source, start }: Span): string {
  const { line, column } = positionOf(source, start);
  return `${source.name}:${line}:${column}: `;
}

/** The notes and the hint, a line each. */
export function adviceOf({ notes = [], hint }: Diagnostic): string[] {
  const lines = notes.map(({ span, message }) => `${span ? placeOf(span) : ""}note: ${message}`);
  return hint === undefined ? lines : [...lines, `hint: ${hint}`];
}

export function describe({ diagnostics, failure }: CompileReply): string {
  const entries = diagnostics.map((each) => [headline(each), ...adviceOf(each)].join("\n  "));
  if (failure !== undefined) entries.push(`${FAILURES[failure.kind]}: ${failure.reason}`);
  if (failure?.kind === "download") entries.push("Check the connection, and try again.");
  return entries.map((entry) => `${entry}\n`).join("");
}

export function summarize({ diagnostics, failure }: CompileReply): [Tone, string] {
  for (const severity of ["error", "warning"] as const) {
    const count = diagnostics.filter((each) => each.severity === severity).length;
    if (count > 0) return [severity, `${count} ${severity}${count === 1 ? "" : "s"}`];
  }
  return failure === undefined ? ["success", "No problems"] : ["error", FAILURES[failure.kind]];
}
