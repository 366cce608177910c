/** Reads what `rts/internal/testing/results.sld` writes. */
import { existsSync, readFileSync } from "node:fs";
import { readSource } from "../../reader/index.js";
import { elementsOf, stringIn, symbolOf } from "../../reader/outline.js";

export const RESULTS_VARIABLE = "SCHWA_TEST_RESULTS";

export interface Result {
  readonly kind: "pass" | "fail" | "xpass" | "xfail" | "skip";
  /** As FILE:LINE. A test that `eval` ran has none. */
  readonly place?: string | undefined;
  readonly title?: string | undefined;
  readonly facts: readonly (readonly [label: string, text: string])[];
}

export function readResults(path: string): Result[] {
  const all = existsSync(path) ? readFileSync(path, "utf8") : "";
  // A program that was killed may have left half a line.
  const text = all.slice(0, all.lastIndexOf("\n") + 1);
  return readSource({ name: path, text }).map((form) => {
    const [kind, file, line, title, ...rest] = elementsOf(form);
    const texts = rest.map((each) => stringIn(each) ?? "");
    return {
      kind: symbolOf(kind) as Result["kind"],
      place: stringIn(file) && `${stringIn(file)}:${text.slice(line.span.start, line.span.end)}`,
      title: stringIn(title),
      facts: texts.flatMap((label, i) => (i % 2 === 0 ? [[label, texts[i + 1]] as const] : [])),
    };
  });
}
