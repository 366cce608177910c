/**
 * Works out how each procedure may leave, and adds the polls that bound allocation and the depth of the stack.
 * Needs: closed ANF, unboxed.
 * Gives: the same, in which no more than `ALLOCATION_BUDGET` bytes are allocated between two polls.
 */
import { align, WORD } from "../abi/values.js";
import { components } from "../base/graph.js";
import {
  operandType,
  type Block,
  type Invocation,
  type Label,
  type Loop,
  type Prim,
  type Procedure,
} from "../ir/anf.js";
import { forEachNode, isInvocation, sizeOf, type Node } from "../ir/traverse.js";
import { mayBe, POINTER_KINDS } from "../prims/types.js";
import { invocationsIn, returningCalleesOf } from "./calls.js";

export interface Behavior {
  /** It may return `UNWIND`. */
  unwinds: boolean;
  /** Its caller may then have to be resumed. Such a procedure takes the limit as its first parameter. */
  suspends: boolean;
  /** The most that it allocates between two polls, and what of that its caller must count. */
  bytes: number;
  unpolledBytes: number;
  /** The size of the code in the longest chain of its calls that has no poll. */
  height: number;
  /** It may go on, by tail calls and with no poll, to a procedure that is not known here. */
  open: boolean;
}

const ALLOCATION_BUDGET = 1024;
/** A procedure that allocates more polls for itself. */
const MAX_UNPOLLED_BYTES = 256;
const MAX_HEIGHT = 2000;
/** Stands for an allocation that checks for room itself, so that a poll comes round to collect. */
const SOME_BYTES = 16;

export const needsBarrier = (node: Prim): boolean =>
  node.prim.remembers === undefined || mayBe(operandType(node, node.prim.remembers), POINTER_KINDS);

function bytesOf(node: Node): number {
  if (node.kind === "allocate")
    return node.closures.reduce((sum, { slots }) => sum + align((slots.length + 2) * WORD), 0);
  if (node.kind !== "prim") return 0;
  const { builds, allocates, bytes = 0, result } = node.prim;
  if (builds) return align((node.args.length + (builds.header === undefined ? 0 : 2)) * WORD);
  return allocates ? SOME_BYTES : result !== "none" || needsBarrier(node) ? bytes : 0;
}

/** How many polls a statement's allocation may call for: a fraction, as a rule. */
export const pollsFor = (node: Node): number => Math.min(1, bytesOf(node) / ALLOCATION_BUDGET);

export interface PollOptions {
  readonly atomic: ReadonlySet<Procedure>;
  /** These are entered only by way of a poll. */
  readonly fallbacks: ReadonlyMap<Procedure, unknown>;
  /** An unknown call of one of these allocates its rest list. */
  readonly listTakers: ReadonlySet<Procedure>;
  /** The callers of these count nothing of what they do. */
  readonly raisers: ReadonlySet<Procedure>;
  /** The loops that stop now and then, so that an engine can put better code in their place. */
  readonly counted: ReadonlyMap<Loop, unknown>;
}

const OF_FINAL_CALL: Behavior = {
  unwinds: true,
  suspends: false,
  bytes: 0,
  unpolledBytes: 0,
  height: 0,
  open: false,
};

class Poller {
  readonly behaviors = new Map<Procedure, Behavior>();

  constructor(private readonly options: PollOptions) {}

  private of({ callee, final }: Invocation): Behavior | undefined {
    if (final) return OF_FINAL_CALL;
    return callee.kind === "procedure" ? this.behaviors.get(callee) : undefined;
  }

  /** Takes procedures that may call each other, after all the others that they call. */
  group(members: readonly Procedure[]): void {
    const { atomic, fallbacks, listTakers, raisers } = this.options;
    const together = new Set<unknown>(members);
    const recursive = members.length > 1 || returningCalleesOf(members[0]).includes(members[0]);
    const behaviors = members.map((procedure): Behavior => {
      if (atomic.has(procedure)) return this.atomic(procedure);
      const calls = invocationsIn(procedure).filter(({ final }) => !final);
      const { bytes, atExits } = this.boundAllocation(procedure);
      const isOpen = (call: Invocation): boolean =>
        together.has(call.callee) || (this.of(call)?.open ?? true);
      const height =
        sizeOf(procedure.body) + calls.reduce((most, call) => Math.max(most, this.of(call)?.height ?? 0), 0);
      const mayNest = calls.some((call) => call.kind === "call" && (isOpen(call) || height > MAX_HEIGHT));
      const allocates = atExits > 0 || listTakers.has(procedure);
      const heap =
        raisers.has(procedure) ||
        (allocates && (recursive || mayNest || procedure.dispatched || atExits > MAX_UNPOLLED_BYTES));
      const polls = heap || mayNest;
      if (polls && !fallbacks.has(procedure)) this.pollOnEntry(procedure, heap ? "heap" : "depth");
      const open = !polls && calls.some((call) => call.kind === "tailcall" && isOpen(call));
      return {
        unwinds: false,
        suspends: false,
        bytes,
        unpolledBytes: heap ? 0 : atExits,
        height: polls ? 0 : height,
        open,
      };
    });
    let [unwinds, suspends] = [false, false];
    for (const { body } of members) {
      forEachNode(body, (node) => {
        if (isInvocation(node) && (node.final || !together.has(node.callee))) {
          unwinds ||= this.of(node)?.unwinds ?? true;
          suspends ||= this.of(node)?.suspends ?? true;
        }
        unwinds ||= node.kind === "fail";
        suspends ||=
          node.kind === "poll" ||
          (node.kind === "prim" && node.prim.suspends === true) ||
          node.kind === "bail" ||
          // A handler may resume the caller of a catching call, whatever made the stack unwind.
          (node.kind === "call" && node.catches === true) ||
          (node.kind === "loop" && node.poll !== undefined);
      });
    }
    members.forEach((member, i) =>
      this.behaviors.set(member, { ...behaviors[i], unwinds: unwinds || suspends, suspends }),
    );
    if (suspends && members.some((member) => atomic.has(member)))
      throw new Error(`${members[0].name} is reached by arithmetic, but may be suspended`);
  }

  private atomic({ name, body }: Procedure): Behavior {
    let bytes = 0;
    forEachNode(body, (node) => {
      if (node.kind === "prim" && node.prim.result === "none" && bytesOf(node) > 0)
        throw new Error(`${name} is reached by arithmetic, but stores a pointer`);
      if (bytesOf(node) > 0 || (isInvocation(node) && this.of(node)?.bytes !== 0)) bytes = SOME_BYTES;
    });
    return { unwinds: false, suspends: false, bytes, unpolledBytes: bytes, height: 0, open: false };
  }

  private cost(node: Node): number {
    return isInvocation(node) ? (this.of(node)?.unpolledBytes ?? 0) : bytesOf(node);
  }

  /** Polls in the loops that allocate, and wherever the budget runs out. */
  private boundAllocation(procedure: Procedure): { bytes: number; atExits: number } {
    const loops = new Map<Label, Loop>();
    const joins = new Map<Label, { bytes: number; dirty: readonly Loop[] }>();
    let [most, atExits] = [0, 0];
    // `dirty` has the loops in whose current turn something has been allocated.
    const walk = (block: Block, bytes: number, dirty: readonly Loop[], around: readonly Loop[]): void => {
      const { statements, end } = block;
      block.statements = [];
      const count = (node: Node): void => {
        const cost = this.cost(node);
        if (cost === 0) return;
        if (bytes > 0 && bytes + cost > ALLOCATION_BUDGET) {
          block.statements.push({ kind: "poll", checks: "heap", restarts: false });
          bytes = 0;
        }
        most = Math.max(most, (bytes += cost));
        dirty = around;
      };
      for (const node of statements) {
        count(node);
        if (node.kind === "when" || node.kind === "join") walk(node.body, bytes, dirty, around);
        if (node.kind === "join") ({ bytes, dirty } = joins.get(node.label) ?? { bytes, dirty });
        if (node.kind === "loop") {
          loops.set(node.label, node);
          around = [...around, node];
          if (this.options.counted.has(node)) node.poll = "counted";
        }
        block.statements.push(node);
      }
      count(end);
      if (end.kind === "return" || end.kind === "tailcall") atExits = Math.max(atExits, bytes);
      if (end.kind !== "jump") return;
      const loop = loops.get(end.label);
      if (loop && dirty.includes(loop)) loop.poll = "heap";
      const earlier = joins.get(end.label) ?? { bytes, dirty };
      joins.set(end.label, {
        bytes: Math.max(bytes, earlier.bytes),
        dirty: [...new Set([...dirty, ...earlier.dirty])],
      });
    };
    walk(procedure.body, 0, [], []);
    return { bytes: most, atExits };
  }

  /**
   * The poll goes after what can be done twice, so that a quick way out skips it. No way out may skip it once
   * a rest list has been allocated, since an unknown caller does not count that.
   */
  private pollOnEntry(procedure: Procedure, checks: "heap" | "depth"): void {
    const { statements } = procedure.body;
    const isQuick = (node: Node): boolean => {
      if (node.kind === "when") return node.body.statements.every(isQuick) && isQuick(node.body.end);
      if (node.kind === "prim") return node.prim.effect !== "write" && bytesOf(node) === 0;
      return (
        node.kind === "return" || node.kind === "fail" || node.kind === "bail" || node.kind === "unreachable"
      );
    };
    let index = this.options.listTakers.has(procedure) ? 0 : statements.findIndex((node) => !isQuick(node));
    if (index < 0) index = statements.length;
    while (index > 0 && statements[index - 1].kind !== "when") index--;
    statements.splice(index, 0, { kind: "poll", checks, restarts: true });
  }
}

/** A primitive after which the procedure may have to be resumed. */
export const isSuspension = (node: Node): boolean =>
  node.kind === "prim" && node.prim.suspends === true && node.prim.type.kinds !== 0;

export function addPolls(procedures: readonly Procedure[], options: PollOptions): Map<Procedure, Behavior> {
  const poller = new Poller(options);
  for (const members of components(procedures, returningCalleesOf)) poller.group(members);
  return poller.behaviors;
}

/** What the pass promises, for the checker. */
export function pollingFault(
  node: Node,
  where: Procedure,
  behaviors: ReadonlyMap<Procedure, Behavior>,
): string | false {
  const suspends =
    node.kind === "poll" ||
    (node.kind === "loop" && node.poll !== undefined) ||
    (isInvocation(node) &&
      !node.final &&
      (node.callee.kind !== "procedure" || behaviors.get(node.callee)?.suspends));
  return (
    suspends === true &&
    !behaviors.get(where)?.suspends &&
    `a ${node.kind} may suspend it, and it has no limit`
  );
}
