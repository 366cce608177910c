// Expands programs held in memory, against the standard libraries of the last build.
import { readFileSync } from "node:fs";
import { CompileError, Diagnostics } from "../../dist/base/diagnostics.js";
import { expandProgram } from "../../dist/driver/front-end.js";
import { nodeFiles } from "../../dist/driver/node-files.js";
import { loadLibraries } from "../../dist/libraries/standard.js";
import { printCore } from "../../dist/ir/print-core.js";

export const BASE = "(import (scheme base))\n";

export const BAD_FORMS = readFileSync(new URL("bad-forms.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const libraries = loadLibraries(nodeFiles());

export const expandSource = (source, options) =>
  expandProgram(source, { libraries, diagnostics: new Diagnostics(), ...options });

/** `sources` is the text of main.scm, or texts by path. */
export function expand(sources, options = {}) {
  const texts = typeof sources === "string" ? { "main.scm": sources } : sources;
  const files = {
    ...nodeFiles(),
    read: (path) => (Object.hasOwn(texts, path) ? Buffer.from(texts[path]) : undefined),
  };
  const source = { name: "main.scm", text: texts["main.scm"] };
  return expandSource(source, { files, ...options });
}

export function diagnose(sources, options = {}) {
  const diagnostics = new Diagnostics();
  try {
    expand(sources, { ...options, diagnostics });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
  return diagnostics.all;
}

/** The user's part of the expansion, on one line. */
export function expansion(sources, options = {}) {
  const program = expand(sources, options);
  const bindings = program.bindings.filter(({ standard }) => !standard);
  return printCore({ ...program, bindings })
    .replace(/\s+/g, " ")
    .trim();
}

export const standardNames = (program) =>
  program.bindings.filter(({ standard }) => standard).map(({ variable }) => variable.name);
