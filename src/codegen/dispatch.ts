/**
 * Unknown calls. There is one function for each count of arguments, and one for `apply`. Each picks by the
 * closure's code among direct tail calls, or in a table of functions (see `src/machine/tables.ts`). Neither way
 * needs a count at run time.
 */
import { FIRST_ID } from "../abi/objects.js";
import { present } from "../base/assert.js";
import { entryFor, type Code, type Entry } from "../ir/closed.js";
import { HEADER_ID, HEADER_NUMBER, HEADER_NUMBER_PAST } from "../prims/runtime.js";
import type { Cases, Linkage } from "./linkage.js";
import { branchByIndex, Sequence, Target } from "./sequence.js";
import { branchByValue } from "./switch.js";
import {
  computed,
  constantOperand,
  instantiate,
  localOperand,
  simplified,
  type Operand,
} from "./template.js";
import type { Values } from "./values.js";
import { I32, tupleOf, type Expression } from "./wasm.js";

/** Of the limit and the closure, those that an entry takes. */
const leading = <T>(linkage: Linkage, { procedure, takesClosure }: Entry, limit: T, closure: T): T[] => [
  ...(linkage.takesLimit(procedure) ? [limit] : []),
  ...(takesClosure ? [closure] : []),
];

/** Picks among some entries at the call itself, which saves the dispatcher's frame. Other codes fall through. */
export function dispatchInline(
  linkage: Linkage,
  values: Values,
  { entries, areAll }: Cases,
  [limit, closure, ...args]: readonly Operand[],
  fresh: () => Target,
  out: Sequence,
  call: (name: string, operands: Operand[]) => void,
): void {
  const targets = new Map(entries.map(([number]) => [FIRST_ID + number, fresh()]));
  const places = [...targets.values()];
  const otherwise = areAll ? places[places.length - 1] : fresh();
  const before: Expression[] = [];
  const id = simplified(
    values,
    computed(() => values.wat(HEADER_ID, closure)),
    before,
  );
  out.addAll(before);
  branchByValue(
    id,
    new Map([...targets].filter(([, target]) => target !== otherwise)),
    otherwise,
    values,
    fresh,
    out,
  );
  entries.forEach(([, entry], i) => {
    out.place(places[i]);
    call(linkage.nameOf(entry.procedure), [...leading(linkage, entry, limit, closure), ...args]);
  });
  if (!areAll) out.place(otherwise);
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
    this.refuse(count);
  }

  refuse(count: Operand): void {
    this.linkage.checksCounts = true;
    const number = computed(() => this.wat(HEADER_NUMBER, this.local(1)));
    this.out.leave(this.wat("(return_call $wrong-count $0 $1)", number, count));
  }

  /** Enters with the function's own arguments. */
  passOn(entry: Entry, count: number): void {
    const { wat, local } = this;
    const args = Array.from({ length: count }, (_, i) => local(2 + i));
    const list = args.slice(entry.required).reduceRight(
      (tail, item) => computed(() => wat("(call $cons $0 $1)", item, tail)),
      computed(() => wat("(i32.const $NULL)")),
    );
    const passed = [...args.slice(0, entry.required), ...(entry.rest ? [list] : [])];
    this.out.leave(
      this.enter(
        entry,
        passed.map(({ emit }) => emit()),
      ),
    );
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

/** Gives the name of a function `(limit closure argument…)`, whose code `fill` makes. */
const helper = (
  linkage: Linkage,
  name: string,
  count: number,
  fill: (dispatcher: Dispatcher) => void,
): string =>
  linkage.helper(name, () => {
    const dispatcher = new Dispatcher(linkage);
    fill(dispatcher);
    dispatcher.define(name, 2 + count, 0);
  });

/** The function that calls any closure with so many arguments. */
export const caller = (linkage: Linkage, count: number): string =>
  helper(linkage, `call-${count}`, count, (dispatcher) => {
    const operands = Array.from({ length: 2 + count }, (_, i) => dispatcher.local(i));
    if (linkage.tableStart(count) !== undefined)
      return dispatcher.out.leave(callByTable(linkage, operands, true));
    dispatcher.cases(
      (code) => entryFor(code, count) !== undefined,
      (code) => dispatcher.passOn(present(entryFor(code, count), "entry"), count),
      constantOperand(linkage.wasm, count),
    );
  });

/** The operands are the limit, the closure, which must be simple, and the arguments. */
export function callByTable(linkage: Linkage, operands: readonly Operand[], isTail: boolean): Expression {
  const { wasm } = linkage;
  const start = constantOperand(wasm, -present(linkage.tableStart(operands.length - 2), "table"));
  const args = operands.map(({ emit }) => emit());
  const index = instantiate({ wasm, temporary: () => NaN }, HEADER_NUMBER_PAST, [operands[1], start]);
  const call = isTail ? wasm.module.return_call_indirect : wasm.module.call_indirect;
  return call("functions", index, args, tupleOf(operands.map(() => I32)), I32);
}

/** For each code, the function that takes a call of it with so many arguments. */
export function tableFor(linkage: Linkage, count: number): string[] {
  return ([...linkage.codes.keys()] as Code[]).map((code) => {
    const entry = entryFor(code, count);
    if (entry === undefined)
      return helper(linkage, `refuse-${count}`, count, (each) =>
        each.refuse(constantOperand(linkage.wasm, count)),
      );
    const name = linkage.nameOf(entry.procedure);
    if (entry.takesClosure && !entry.rest && linkage.takesLimit(entry.procedure)) return name;
    return helper(linkage, `${name}/${count}`, count, (each) => each.passOn(entry, count));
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
