/**
 * Expands generic arithmetic into the operations that its operands' types allow.
 * Needs: closed ANF.
 * Gives: the same without generic primitives, and without `%unlikely`.
 */
import { FIXNUM_MAX, FIXNUM_MIN } from "../abi/values.js";
import { present } from "../base/assert.js";
import { string } from "../base/datum.js";
import {
  addPrim,
  addWhen,
  constant,
  fixnum,
  jump,
  newBlock,
  newVar,
  operandType,
  typeOfAtom,
  type Atom,
  type Block,
  type Label,
  type Prim,
  type Procedure,
  type Var,
} from "../ir/anf.js";
import { inlineClass } from "../prims/generic.js";
import type { Generic } from "../prims/primitive.js";
import { primitiveNamed, type PrimName } from "../prims/table.js";
import { bounded, isOnly, isWide, Kind, mayBe, restrict, T, type Type } from "../prims/types.js";

interface Operand {
  readonly atom: Atom;
  readonly type: Type;
}

const operandOf = (atom: Atom): Operand => ({ atom, type: typeOfAtom(atom) });
const isFixnum = ({ type }: Operand): boolean => isOnly(type, Kind.FIXNUM);
const mayBeZero = ({ type }: Operand): boolean => type.min <= 0 && type.max >= 0;

/** Appends a primitive whose operands have these types. */
function apply(
  out: Block,
  name: PrimName,
  operands: readonly Operand[],
  target: Var = newVar("t", primitiveNamed(name).type),
): Var {
  const [args, types] = [operands.map(({ atom }) => atom), operands.map(({ type }) => type)];
  out.statements.push({ kind: "prim", target, prim: primitiveNamed(name), args, types, site: undefined });
  return target;
}

/** What tells whether an operation's result fits an `i64`, for those that can overflow one. */
const WIDE_TESTS: Partial<Record<PrimName, PrimName>> = {
  "%mul": "%wide-product?",
  "%shift": "%wide-shift-exact?",
};

class Expansion {
  private readonly generic: Generic<PrimName>;
  private readonly a: Operand;
  private readonly b: Operand;

  constructor(private readonly node: Prim) {
    this.generic = present(node.prim.generic, "generic");
    [this.a, this.b] = [1, 2].map((i) => ({ atom: node.args[i], type: operandType(node, i) }));
  }

  private resultOf(a: Operand, b: Operand): Type {
    return this.node.prim.infer?.(T.ANY, a.type, b.type) ?? T.BOOLEAN;
  }

  expand(out: Block, hooks: ReadonlyMap<string, Procedure>, inline: boolean): void {
    const { a, b, node } = this;
    const { guess, target } = node;
    const known = inlineClass(node.prim, a.type, b.type);
    if (known === undefined && guess === undefined)
      return this.byCases(out, present(hooks.get(this.generic.hook), this.generic.hook), inline);
    if (this.generic.divides && mayBeZero(b)) {
      const args = [node.args[0], constant(string("division by zero"))];
      addWhen(
        out,
        apply(out, "%wide=", [b, operandOf(fixnum(0))]),
        true,
        newBlock({ kind: "fail", args, site: node.site }),
      );
    }
    if (known === "flonum") this.onFlonums(out, a, b, target);
    else if (guess?.result === "fixnum")
      this.onFixnums(out, a, b, target, () => newBlock({ kind: "bail", checkpoint: guess.checkpoint }));
    else if (known === "fixnum") this.onFixnums(out, a, b, target, newBlock);
    else if (guess === undefined) this.onWide(out, a, b, target, newBlock);
    else {
      const bail = (): Block => newBlock({ kind: "bail", checkpoint: guess.checkpoint });
      const natural = this.resultOf(a, b);
      this.onWide(out, a, b, target, bail);
      if (natural.min < target.type.min || natural.max > target.type.max) {
        addWhen(out, apply(out, "%wide-small?", [{ atom: target, type: natural }]), false, bail());
      }
    }
  }

  private onFlonums(out: Block, a: Operand, b: Operand, target?: Var): Var {
    const convert = (operand: Operand): Operand => {
      const { atom } = operand;
      if (!isFixnum(operand)) return operand;
      return operandOf(
        atom.kind === "const" ? constant(Number(atom.value)) : apply(out, "%fixnum->flonum", [operand]),
      );
    };
    return apply(out, present(this.generic.flonum, "flonum case"), [convert(a), convert(b)], target);
  }

  /** Leaves by `overflow` unless the result fits an `i64`. */
  private onWide(out: Block, a: Operand, b: Operand, target: Var, overflow: () => Block): Var {
    const { name } = this.node.prim;
    const exact = WIDE_TESTS[name];
    if (exact && !isWide(this.resultOf(a, b))) addWhen(out, apply(out, exact, [a, b]), false, overflow());
    const [operation, second] = this.reduced(a, b, "%wide-");
    return apply(out, operation ?? present(this.generic.wide, "wide case"), [a, second], target);
  }

  /** A cheaper operation than a division, and its second operand, if the operands allow one. */
  private reduced(a: Operand, b: Operand, prefix: "%fx" | "%wide-"): [PrimName | undefined, Operand] {
    const { name } = this.node.prim;
    const divisor = b.atom.kind === "const" && typeof b.atom.value === "bigint" ? b.atom.value : 0n;
    const isPowerOfTwo = divisor > 0n && (divisor & (divisor - 1n)) === 0n;
    if (isPowerOfTwo && (name === "%modulo" || (name === "%remainder" && a.type.min >= 0))) {
      return [`${prefix}and`, operandOf(constant(divisor - 1n))];
    }
    if (isPowerOfTwo && name === "%quotient" && a.type.min >= 0)
      return [`${prefix}shr`, operandOf(fixnum(divisor.toString(2).length - 1))];
    return [name === "%modulo" && a.type.min >= 0 && b.type.min >= 0 ? `${prefix}remainder` : undefined, b];
  }

  /** Leaves by `overflow` unless the result is a fixnum. */
  private onFixnums(out: Block, a: Operand, b: Operand, target: Var, overflow: () => Block): Var {
    const { name, compares } = this.node.prim;
    const { fixnum: operation } = this.generic;
    const natural = this.resultOf(a, b);
    const small = isFixnum(a) && isFixnum(b);
    const fits = compares !== undefined || isOnly(natural, Kind.FIXNUM);
    const count = name === "%shift" && b.atom.kind === "const" ? Number(b.atom.value) : NaN;
    if (small && fits && Math.abs(count) < 31)
      return apply(out, count < 0 ? "%fxshr" : "%fxshl", [a, operandOf(fixnum(Math.abs(count)))], target);
    if (small && fits && operation) {
      const [cheaper, second] = this.reduced(a, b, "%fx");
      return apply(out, cheaper ?? operation, [a, second], target);
    }
    if (small && (name === "%add" || name === "%sub") && operation) {
      const [x, y] = name === "%add" && a.atom.kind === "const" ? [b, a] : [a, b];
      if (y.atom.kind === "const") {
        const step = Number(y.atom.value) * (name === "%add" ? 1 : -1);
        const [test, bound] =
          step > 0 ? (["%fx<=", FIXNUM_MAX - step] as const) : (["%fx>=", FIXNUM_MIN - step] as const);
        addWhen(out, apply(out, test, [x, operandOf(fixnum(bound))]), false, overflow());
        return apply(out, operation, [x, y], target);
      }
      apply(out, operation, [x, y], target);
      addWhen(
        out,
        apply(out, name === "%add" ? "%fx+exact?" : "%fx-exact?", [x, y, operandOf(target)]),
        false,
        overflow(),
      );
      return target;
    }
    const result = operandOf(this.onWide(out, a, b, newVar("t", T.INTEGER), overflow));
    if (!fits) addWhen(out, apply(out, "%wide-fixnum?", [result]), false, overflow());
    return apply(out, "%wide->fixnum", [result], target);
  }

  /** Tries fixnums and flonums in turn, if `inline`, and then calls the hook. */
  private byCases(out: Block, hook: Procedure, inline: boolean): void {
    const { node, generic } = this;
    const done: Label = { params: [node.target] };
    const body = newBlock();
    const attempt = (
      kind: number,
      test: PrimName,
      compute: (block: Block, a: Operand, b: Operand, miss: () => Block) => Var,
    ): void => {
      const [label, block] = [{ params: [] }, newBlock()];
      const miss = (): Block => newBlock(jump(label));
      const [a, b] = [this.a, this.b].map(({ atom, type }) => {
        if (atom.kind === "const") return { atom, type };
        if (!isOnly(type, kind)) addWhen(block, addPrim(block, test, [atom]), false, miss());
        return { atom, type: restrict(type, kind) };
      });
      block.end = jump(done, compute(block, a, b, miss));
      body.statements.push({ kind: "join", label, body: block });
    };
    const types = [this.a.type, this.b.type];
    if (inline && generic.wide && types.every((type) => mayBe(type, Kind.FIXNUM))) {
      attempt(Kind.FIXNUM, "%fixnum?", (block, a, b, miss) => {
        if (generic.divides && b.type.min <= 0)
          addWhen(block, addPrim(block, "%fx>", [b.atom, fixnum(0)]), false, miss());
        const divisor = generic.divides ? { ...b, type: bounded(b.type, 1, Infinity) } : b;
        return this.onFixnums(
          block,
          a,
          divisor,
          newVar("t", node.prim.compares ? T.BOOLEAN : T.FIXNUM),
          miss,
        );
      });
    }
    const takesFlonums = [this.a, this.b].every(({ atom, type }) =>
      atom.kind === "const"
        ? mayBe(type, Kind.FLONUM | Kind.FIXNUM) && !(generic.divides && atom.value === 0n)
        : mayBe(type, Kind.FLONUM),
    );
    if (inline && generic.flonum && takesFlonums && types.some(({ seen }) => seen & Kind.FLONUM)) {
      attempt(Kind.FLONUM, "%flonum?", (block, a, b) => this.onFlonums(block, a, b));
    }
    const target = body.statements.length === 0 ? node.target : newVar("t", node.target.type);
    (target === node.target ? out : body).statements.push({
      kind: "call",
      target,
      callee: hook,
      args: [...node.args],
      spread: false,
      site: node.site,
    });
    if (target === node.target) return;
    body.end = jump(done, target);
    out.statements.push({ kind: "join", label: done, body });
  }
}

/** `inline` says where the cases that are not certain are worth their code. */
export function expandArithmetic(
  { body }: Procedure,
  hooks: ReadonlyMap<string, Procedure>,
  inline: "always" | "in loops" | "never",
): void {
  const expand = (block: Block, inLoop: boolean): void => {
    const { statements } = block;
    block.statements = [];
    for (const node of statements) {
      inLoop ||= node.kind === "loop";
      if (node.kind === "when" || node.kind === "join") expand(node.body, inLoop);
      if (node.kind === "prim" && node.prim.generic)
        new Expansion(node).expand(block, hooks, inline === "always" || (inline === "in loops" && inLoop));
      else if (node.kind !== "prim" || node.prim.name !== "%unlikely") block.statements.push(node);
    }
  };
  expand(body, false);
}
