/**
 * Finds the running sums of a procedure: additions of a variable amount whose result goes back to where the
 * other operand came from. Programs are written for fixnums of 60 bits, and these are what outgrow 31.
 */
import { memo } from "../base/maps.js";
import type { Atom, Label, Prim, Procedure } from "../ir/anf.js";
import { forEachNode } from "../ir/traverse.js";
import type { PrimName } from "../prims/table.js";

const LOADS = new Map<PrimName, PrimName>([
  ["%global-set!", "%global-ref"],
  ["%set-box!", "%unbox"],
  ["%field-set!", "%field-ref"],
  ["%vector-set!", "%vector-ref"],
  ["%set-cdr!", "%cdr"],
]);

export function runningSums({ body }: Procedure): Set<Prim> {
  const definitions = new Map<Atom, Prim>();
  const passedTo = new Map<Atom, Atom[]>();
  const loops = new Set<Label>();
  /** A variable that is compared or tested is a position, not a sum. */
  const examined = new Set<Atom>();
  const sums = new Set<Prim>();
  const isSum = (node: Prim | undefined): node is Prim =>
    node?.prim.name === "%add" && node.args[1].kind === "var" && node.args[2].kind === "var";

  forEachNode(body, (node) => {
    if (node.kind === "loop") loops.add(node.label);
    if (node.kind === "jump")
      node.args.forEach((arg, i) => memo(passedTo, arg, () => []).push(node.label.params[i]));
    if (node.kind !== "prim") return;
    definitions.set(node.target, node);
    if (node.prim.compares || node.prim.tests) for (const arg of node.args) examined.add(arg);
    const load = LOADS.get(node.prim.name);
    const stored = load === undefined ? undefined : definitions.get(node.args[node.args.length - 1]);
    if (isSum(stored) && stored.args.some((arg) => definitions.get(arg)?.prim.name === load))
      sums.add(stored);
  });

  const reaches = (from: Atom, to: Atom, steps: number): boolean =>
    from === to || (steps > 0 && (passedTo.get(from) ?? []).some((next) => reaches(next, to, steps - 1)));
  const carried = new Set<Atom>([...loops].flatMap(({ params }) => params));
  for (const node of carried.size === 0 ? [] : definitions.values()) {
    if (!isSum(node) || examined.has(node.target)) continue;
    if (node.args.some((arg) => carried.has(arg) && !examined.has(arg) && reaches(node.target, arg, 2)))
      sums.add(node);
  }
  return sums;
}
