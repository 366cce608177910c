/** Tells the procedures that the two reports share which of them the program is written to. */
import { constant } from "../ir/build-core.js";
import { isR6rsLibrary } from "../ir/known.js";
import type { StandardInstance } from "../libraries/standard.js";

const R6RS_WRITERS = ["(rnrs)", "(rnrs io simple)", "(rnrs io ports)"];
const R7RS_WRITERS = ["(scheme write)", "(scheme r5rs)"];

/** `imported` has the keys of the program's libraries. With `importsAny`, its `eval` can import all the rest. */
export function linkR6rs(standard: StandardInstance, imported: readonly string[], importsAny: boolean): void {
  const hasAny = (keys: readonly string[]): boolean => keys.some((key) => imported.includes(key));
  const writes = !importsAny && hasAny(R6RS_WRITERS) && !hasAny(R7RS_WRITERS);
  standard.link("%imports-r6rs?", constant(importsAny || imported.some(isR6rsLibrary), undefined));
  standard.link("%writes-r6rs?", constant(writes, undefined));
}
