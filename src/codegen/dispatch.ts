/**
 * Unknown calls. There is one function for each count of arguments, and one for `apply`. Each picks by the
 * closure's code among direct tail calls, which is quicker than `call_indirect` and needs no count at run time.
 */
import { present } from "../base/assert.js";
import { entryFor, type Code, type Entry } from "../ir/closed.js";
import { HEADER_NUMBER, HEADER_NUMBER_PAST } from "../prims/runtime.js";
import type { Linkage } from "./linkage.js";
import { branchByIndex, Sequence, Target } from "./sequence.js";
import { computed, constantOperand, instantiate, localOperand, type Operand } from "./template.js";
import { I32, tupleOf, type Expression } from "./wasm.js";

/** Of the limit and the closure, those that an entry takes. */
const leading = <T>(linkage: Linkage, { procedure, takesClosure }: Entry, limit: T, closure: T): T[] => [
  ...(linkage.behaviorOf(procedure).suspends ? [limit] : []),
  ...(takesClosure ? [closure] : []),
];

/** Picks among some entries at the call itself, which saves the dispatcher's frame. Other codes fall through. */
export function dispatchInline(
  linkage: Linkage,
  cases: readonly [number, Entry][],
  [limit, closure, ...args]: readonly Operand[],
  fresh: () => Target,
  out: Sequence,
  call: (name: string, operands: Operand[]) => void,
): void {
  const { wasm } = linkage;
  const targets = new Map(cases.map(([number]) => [number, fresh()]));
  const [first, last, otherwise] = [cases[0][0], cases[cases.length - 1][0], fresh()];
  const index = (): Expression =>
    instantiate({ wasm, temporary: () => NaN }, HEADER_NUMBER_PAST, [closure, constantOperand(wasm, first)]);
  branchByIndex(
    wasm.module,
    index,
    Array.from({ length: last - first + 1 }, (_, i) => targets.get(first + i) ?? otherwise),
    otherwise,
    fresh,
    out,
  );
  for (const [number, entry] of cases) {
    out.place(present(targets.get(number), "case"));
    call(linkage.nameOf(entry.procedure), [...leading(linkage, entry, limit, closure), ...args]);
  }
  out.place(otherwise);
}

class Dispatcher {
  readonly out: Sequence;
  private labels = 0;

  constructor(private readonly linkage: Linkage) {
    this.out = new Sequence(linkage.wasm.module, true);
  }

  readonly local = (index: number): Operand => localOperand(this.linkage.wasm, index);
  readonly fresh = (): Target => new Target(`case${this.labels++}`);

  readonly wat = (text: string, ...operands: Operand[]): Expression =>
    instantiate({ wasm: this.linkage.wasm, temporary: () => NaN }, text, operands);

  /** Emits `each` for the codes that `applies` to, and after them the failure for a wrong count. */
  cases(
    applies: (code: Code) => boolean,
    each: (code: Code, otherwise: Target) => void,
    count: Operand,
  ): void {
    const { linkage, out } = this;
    const codes = [...linkage.codes.keys()] as Code[];
    const otherwise = this.fresh();
    const targets = codes
      .slice(0, codes.findLastIndex(applies) + 1)
      .map((code) => (applies(code) ? this.fresh() : otherwise));
    const number = computed(() => this.wat(HEADER_NUMBER, this.local(1)));
    branchByIndex(linkage.wasm.module, number.emit, targets, otherwise, this.fresh, out);
    targets.forEach((target, i) => {
      if (target === otherwise) return;
      out.place(target);
      each(codes[i], otherwise);
    });
    out.place(otherwise);
    linkage.checksCounts = true;
    out.leave(this.wat("(return_call $wrong-count $0 $1)", number, count));
  }

  enter(entry: Entry, args: readonly Expression[]): Expression {
    const { linkage } = this;
    return linkage.wasm.module.return_call(
      linkage.nameOf(entry.procedure),
      [...leading(linkage, entry, 0, 1).map((index) => this.local(index).emit()), ...args],
      I32,
    );
  }

  define(name: string, params: number, locals: number): void {
    const m = this.linkage.wasm.module;
    const types = (count: number): number[] => Array.from({ length: count }, () => I32);
    m.addFunction(name, tupleOf(types(params)), I32, types(locals), this.out.finish());
  }
}

/** The name of the function `(limit closure argument…)`. */
export function caller(linkage: Linkage, count: number): string {
  const name = `call-${count}`;
  return linkage.helper(name, () => {
    const dispatcher = new Dispatcher(linkage);
    const { wat, local, out } = dispatcher;
    const args = Array.from({ length: count }, (_, i) => local(2 + i));
    const entryOf = (code: Code): Entry | undefined => entryFor(code, count);
    const each = (code: Code): void => {
      const entry = present(entryOf(code), "entry");
      const list = args.slice(entry.required).reduceRight(
        (tail, item) => computed(() => wat("(call $cons $0 $1)", item, tail)),
        computed(() => wat("(i32.const $NULL)")),
      );
      out.leave(
        dispatcher.enter(
          entry,
          [...args.slice(0, entry.required), ...(entry.rest ? [list] : [])].map(({ emit }) => emit()),
        ),
      );
    };
    dispatcher.cases((code) => entryOf(code) !== undefined, each, constantOperand(linkage.wasm, count));
    dispatcher.define(name, 2 + count, 0);
  });
}

/** With this many codes, `apply` saves most of its cases by passing short lists on to the other dispatchers. */
const MANY_CODES = 200;
const SHORT_LISTS = [0, 1, 2, 3];

/** The name of the function `(limit closure list)`. */
export function applier(linkage: Linkage): string {
  return linkage.helper("apply", () => {
    const m = linkage.wasm.module;
    const dispatcher = new Dispatcher(linkage);
    const { wat, local, out } = dispatcher;
    const [LIST, COUNT] = [2, 3];
    out.add(m.local.set(COUNT, wat("(call $list-length $0)", local(LIST))));
    const following = (): Expression =>
      m.local.tee(LIST, wat("(i32.load offset=$CDR_OFFSET $0)", local(LIST)), I32);
    const pair = (i: number): Operand => (i === 0 ? local(LIST) : computed(following));
    const elements = (length: number): Expression[] =>
      Array.from({ length }, (_, i) => wat("(i32.load offset=$CAR_OFFSET $0)", pair(i)));
    const passedOn = linkage.codes.size > MANY_CODES ? SHORT_LISTS : [];
    for (const count of passedOn) {
      const args = [local(0).emit(), local(1).emit(), ...elements(count)];
      const fits = wat("(i32.eq $0 $1)", local(COUNT), constantOperand(linkage.wasm, count));
      out.add(m.if(fits, m.return_call(caller(linkage, count), args, I32)));
    }
    const isLeft = ({ rest, required }: Entry): boolean => rest || !passedOn.includes(required);
    const each = ({ entries }: Code, otherwise: Target): void => {
      for (const entry of entries.filter(isLeft)) {
        const args = elements(entry.required);
        if (entry.rest) args.push(pair(entry.required).emit());
        const fits = wat(
          entry.rest ? "(i32.ge_u $0 $1)" : "(i32.eq $0 $1)",
          local(COUNT),
          constantOperand(linkage.wasm, entry.required),
        );
        out.add(m.if(fits, dispatcher.enter(entry, args)));
      }
      out.leave(m.br(otherwise.name));
    };
    dispatcher.cases(({ entries }) => entries.some(isLeft), each, local(COUNT));
    dispatcher.define("apply", 3, 1);
  });
}
