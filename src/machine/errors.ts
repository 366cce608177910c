/**
 * Marks the calls of the procedures that raise errors. Like a failed check, such a call is never resumed, so it needs
 * no frame, and a procedure that has no other reason to be suspended needs no limit. That one passes a limit of 0,
 * which the callee's first poll puts right.
 * Needs: closed ANF.
 * Gives: the same without `%never-returns`.
 */
import type { Procedure, Statement } from "../ir/anf.js";
import { forEachNode, isInvocation } from "../ir/traverse.js";

const isMarker = (node: Statement): boolean => node.kind === "prim" && node.prim.name === "%never-returns";

/** Gives the procedures that such calls reach. */
export function markFinalCalls(procedures: readonly Procedure[]): Set<Procedure> {
  const raisers = new Set(procedures.filter(({ body }) => body.statements.some(isMarker)));
  for (const { body } of raisers) body.statements = body.statements.filter((node) => !isMarker(node));
  for (const { body } of procedures) {
    forEachNode(body, (node) => {
      if (isInvocation(node) && node.callee.kind === "procedure" && raisers.has(node.callee))
        node.final = true;
    });
  }
  return raisers;
}
