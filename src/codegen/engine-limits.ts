/** Refuses a function that Binaryen would write but no engine would load. */
import { TooLarge } from "../base/diagnostics.js";
import { MAX_FUNCTION_BYTES, MAX_FUNCTION_LOCALS } from "../base/limits.js";
import type { Span } from "../base/span.js";
import type { Procedure } from "../ir/anf.js";
import { forEachNode } from "../ir/traverse.js";

const PREAMBLE_BYTES = 8;
const CODE_SECTION = 10;

/** Getting a variable back from a frame takes at least a `local.get`, a load and a `local.set`. */
const LEAST_BYTES_TO_RESTORE = 7;

/** The first place in a procedure's own text. */
function placeOf({ body }: Procedure): Span | undefined {
  let first: Span | undefined;
  forEachNode(body, (node) => {
    let site = "site" in node ? node.site : undefined;
    while (site?.caller) site = site.caller;
    if (site && site.span.start < (first?.start ?? Infinity)) first = site.span;
  });
  return first;
}

/** A function of no procedure is one that the code generator made for the whole program. */
function refuse(procedure: Procedure | undefined, complaint: string): never {
  if (procedure === undefined) throw new TooLarge(`a part of the program ${complaint}`, undefined);
  const subject = procedure.origin === "top-level" ? "this top-level form" : `\`${procedure.name}\``;
  throw new TooLarge(`${subject} ${complaint}`, placeOf(procedure));
}

const TOO_MUCH_CODE = `compiles to more than ${MAX_FUNCTION_BYTES} bytes of code`;

export function checkLocals(procedure: Procedure, count: number): void {
  if (count > MAX_FUNCTION_LOCALS)
    refuse(procedure, `has more than ${MAX_FUNCTION_LOCALS} variables in use at once`);
}

/** Spares the time of generating code that is sure to be too long, given the slots of all the saved frames. */
export function checkSavedSlots(procedure: Procedure, count: number): void {
  if (count * LEAST_BYTES_TO_RESTORE > MAX_FUNCTION_BYTES) refuse(procedure, TOO_MUCH_CODE);
}

/** `procedureAt` tells whose function is at an index of the code section. */
export function checkFunctionSizes(
  binary: Uint8Array,
  procedureAt: (index: number) => Procedure | undefined,
): void {
  let at = PREAMBLE_BYTES;
  const unsigned = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 0x80) {
      value += (binary[at] & 0x7f) * scale;
      if (binary[at++] < 0x80) return value;
    }
  };
  while (binary[at++] !== CODE_SECTION) {
    const bytes = unsigned();
    at += bytes;
  }
  unsigned();
  for (let index = 0, count = unsigned(); index < count; index++) {
    const bytes = unsigned();
    if (bytes > MAX_FUNCTION_BYTES) refuse(procedureAt(index), TOO_MUCH_CODE);
    at += bytes;
  }
}
