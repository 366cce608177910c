/** Tells the test programs in a folder from the files that only serve them. */
import { dirname, resolve } from "node:path";
import { CompileError } from "../../base/diagnostics.js";
import { isLibraryKeyword } from "../../libraries/declarations.js";
import { decodeSource, readSource, type Form } from "../../reader/index.js";
import { filesNamedIn, INCLUDE_KEYWORDS, keywordOf } from "../../reader/outline.js";

export const TEST_FOLDER = "test";

/** A file that cannot be read is taken for a program, so that compiling it reports the mistake. */
function formsOf(path: string, bytes: Uint8Array): Form[] | undefined {
  try {
    return readSource(decodeSource(path, bytes));
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Leaves out libraries, and what another of the files includes or loads. */
export function programsAmong(paths: readonly string[], read: (path: string) => Uint8Array): string[] {
  const files = paths.map((path) => ({ path, forms: formsOf(path, read(path)) }));
  const parts = new Set(
    files.flatMap(({ path, forms = [] }) =>
      filesNamedIn(forms, ["load", ...INCLUDE_KEYWORDS])
        .flatMap((name) => [resolve(dirname(path), name), resolve(name)])
        .filter((part) => part !== resolve(path)),
    ),
  );
  return files
    .filter(
      ({ path, forms }) =>
        !parts.has(resolve(path)) && !forms?.every((form) => isLibraryKeyword(keywordOf(form))),
    )
    .map(({ path }) => path);
}
