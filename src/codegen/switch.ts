/** Turns a chain of comparisons of one variable with constants, as `case` makes, into a table or a search. */
import type { Atom, Block, Label, Prim } from "../ir/anf.js";
import type { Literal } from "../prims/literal.js";
import { branchByIndex, type Sequence, type Target } from "./sequence.js";
import type { Operand } from "./template.js";
import type { Values } from "./values.js";

/** A shorter chain is as quick as it stands. */
const MIN_CASES = 6;
/** A table may have this many entries for each case. */
const MAX_SPARSENESS = 4;
const LINEAR_CASES = 3;

/** The place just before a statement, or before the terminator. */
export interface Position {
  readonly block: Block;
  readonly index: number;
}

export interface Chain {
  readonly subject: Atom;
  readonly cases: readonly (readonly [Literal, Position])[];
  readonly otherwise: Position;
  /** The blocks that it leads through or into. */
  readonly blocks: readonly Block[];
}

const isEquality = (node: Prim | undefined): node is Prim =>
  node?.prim.name === "%eq?" || node?.prim.name === "%fx=";

/** Follows the path on which every comparison fails, for as long as it does nothing else. */
export function chainAt(start: Position, values: Values): Chain | undefined {
  const cases: [Literal, Position][] = [];
  const blocks: Block[] = [];
  const afterJoin = new Map<Label, Position>();
  let subject: Atom | undefined;
  let { block, index } = start;
  for (;;) {
    const node = block.statements.at(index) ?? block.end;
    const test = node.kind === "when" ? values.deferred(node.test) : undefined;
    let next: Position | undefined;
    if (node.kind === "prim" && values.deferred(node.target)) {
      next = { block, index: index + 1 };
    } else if (node.kind === "join") {
      afterJoin.set(node.label, { block, index: index + 1 });
      next = { block: node.body, index: 0 };
    } else if (node.kind === "jump" && node.args.length === 0) {
      next = afterJoin.get(node.label);
    } else if (node.kind === "when" && isEquality(test)) {
      const [variable, constant] = test.args;
      if (constant.kind !== "const" || variable !== (subject ??= variable) || values.deferred(variable))
        break;
      const [arm, onward] = [
        { block: node.body, index: 0 },
        { block, index: index + 1 },
      ];
      cases.push([constant.value, node.sense ? arm : onward]);
      blocks.push(node.body);
      next = node.sense ? onward : arm;
    }
    if (next === undefined) break;
    ({ block, index } = next);
    blocks.push(block);
  }
  return subject && cases.length >= MIN_CASES
    ? { subject, cases, otherwise: { block, index }, blocks }
    : undefined;
}

/** Branches to the target of a simple operand's value. */
export function branchByValue(
  x: Operand,
  targets: ReadonlyMap<number, Target>,
  otherwise: Target,
  values: Values,
  fresh: () => Target,
  out: Sequence,
): void {
  const { wat, i32 } = values;
  const m = values.wasm.module;
  const search = (keys: readonly number[]): void => {
    const [least] = keys;
    const shift = Math.min(...keys.slice(1).map((key) => 31 - Math.clz32((key - least) & (least - key))));
    const length = (keys[keys.length - 1] - least) / 2 ** shift + 1;
    if (keys.length > LINEAR_CASES && length <= MAX_SPARSENESS * keys.length) {
      // Rotating puts any stray low bits on top, which is past the table's end.
      const index = (): number => wat("(i32.rotr (i32.sub $0 $1) $2)", x, i32(least), i32(shift));
      const table = Array.from({ length }, (_, i) => targets.get(least + i * 2 ** shift) ?? otherwise);
      branchByIndex(m, index, table, otherwise, fresh, out);
    } else if (keys.length > LINEAR_CASES) {
      const [half, upper] = [keys.length >> 1, fresh()];
      out.add(m.br_if(upper.name, wat("(i32.ge_s $0 $1)", x, i32(keys[half]))));
      search(keys.slice(0, half));
      out.place(upper);
      search(keys.slice(half));
    } else {
      for (const key of keys)
        out.add(m.br_if((targets.get(key) ?? otherwise).name, wat("(i32.eq $0 $1)", x, i32(key))));
      out.leave(m.br(otherwise.name));
    }
  };
  search([...targets.keys()].sort((a, b) => a - b));
}
