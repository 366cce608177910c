/** Diagnostics in the form that Vite shows in its overlay and its terminal. */
import { resolve } from "node:path";
import type { JsImport } from "../abi/manifest.js";
import { present } from "../base/assert.js";
import type { Diagnostic } from "../base/diagnostics.js";
import { render } from "../bundlers/scheme-file.js";

/** The first error leads, and the frame holds them all. It has no stack: the mistake is not in JavaScript. */
export function buildError(diagnostics: readonly Diagnostic[]): Error {
  const first = diagnostics.find(({ severity }) => severity === "error");
  const { message, file, line, column } = present(first, "error");
  const id = resolve(file);
  const details = { id, loc: { file: id, line, column }, frame: render(diagnostics), stack: "" };
  return Object.assign(new Error(message), details);
}

/** `file` is the source that holds the import. */
export function importError({ specifier, line, column }: JsImport, file: string): Error {
  const message = `cannot find the module ${JSON.stringify(specifier)}; is it installed, and spelled right?`;
  return Object.assign(new Error(message), { id: file, loc: { file, line, column }, stack: "" });
}
