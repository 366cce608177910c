/**
 * Gives a place in the source to each point where a procedure may stop for a collection. If the heap turns out to
 * be full there, that place heads the report, so it is that of an allocation nearby if there is one.
 */
import type { Procedure, Site } from "../ir/anf.js";
import { forEachNode, type Node } from "../ir/traverse.js";
import { turnsOf } from "./long-loops.js";
import { pollsFor } from "./polls.js";

const siteOf = (node: Node): Site | undefined => ("site" in node ? node.site : undefined);
const allocationSiteOf = (node: Node): Site | undefined => (pollsFor(node) > 0 ? siteOf(node) : undefined);

export function pollSites(procedure: Procedure): Map<Node, Site | undefined> {
  const sites = new Map<Node, Site | undefined>();
  // A turn's text also holds the loop's exits, which tend to come first.
  for (const [loop, turn] of turnsOf(procedure)) {
    const node = turn.findLast(allocationSiteOf) ?? turn.findLast(siteOf);
    sites.set(loop, node && siteOf(node));
  }
  const nodes: Node[] = [];
  forEachNode(procedure.body, (node) => nodes.push(node));
  let nextAllocation: Site | undefined;
  let next = nodes.map(siteOf).findLast(Boolean);
  for (const node of nodes.reverse()) {
    nextAllocation = allocationSiteOf(node) ?? nextAllocation;
    next = siteOf(node) ?? next;
    // A poll of the depth is in a recursion, whose calls have their places already.
    if (node.kind === "checkpoint" || (node.kind === "poll" && node.checks === "heap"))
      sites.set(node, nextAllocation ?? next);
  }
  return sites;
}
