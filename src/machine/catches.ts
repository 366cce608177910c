/**
 * Makes the catching calls of `wat/exits.wat`. After `(%catch! exit)`, a tail call becomes a call that saves no
 * frame of its own, and whose result, `UNWIND` included, goes through `%caught`.
 * Needs: closed ANF, in which the block that holds a `%catch!` ends in a tail call.
 * Gives: closed ANF with no `%catch!`.
 */
import { addPrim, newVar, returning, type Prim, type Procedure, type Statement } from "../ir/anf.js";
import { forEachBlock } from "../ir/traverse.js";

const isCatch = (node: Statement): node is Prim => node.kind === "prim" && node.prim.name === "%catch!";

export function addCatchingCalls({ name, body }: Procedure): void {
  forEachBlock(body, (block) => {
    const { statements, end } = block;
    const marker = statements.find(isCatch);
    if (marker === undefined) return;
    if (end.kind !== "tailcall") throw new Error(`${name} has a %catch! with no tail call after it`);
    const target = newVar("t");
    block.statements = statements.filter((node) => node !== marker);
    block.statements.push({ ...end, kind: "call", target, catches: true });
    block.end = returning(addPrim(block, "%caught", [target, marker.args[0]]));
  });
}
