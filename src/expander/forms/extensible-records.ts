/**
 * R6RS's `define-record-type`, once `rts/rnrs/records/syntactic.sld` has sorted its clauses. Where the parent is
 * known it becomes definitions over the record primitives, and otherwise calls of the procedural layer.
 */
import { list, symbol, type Datum } from "../../base/datum.js";
import { call, constant, prim, procedure, reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { KnownName } from "../../ir/known.js";
import type { Context } from "../context.js";
import { quoted } from "../syntax/show.js";
import { isIdentifier, spine, type Identifier, type Syntax } from "../syntax/syntax.js";
import { constructorOf, countsOf } from "./record-protocols.js";
import { knownRecordType, rememberRecordType, type KnownRecordType, type Protocol } from "./record-types.js";
import { checkFieldCount, fieldProcedure, typePredicate } from "./records.js";

const span = undefined;

interface Field {
  readonly name: string;
  readonly accessor: Identifier;
  readonly mutator: Identifier | undefined;
}

/** Its value waits for the second pass over the body. */
export interface Definition {
  readonly variable: Variable;
  readonly value: () => Core;
}

const itemsOf = (syntax: Syntax | undefined): Syntax[] => (syntax ? spine(syntax).items : []);
const isTrue = (flag: Syntax | undefined): boolean => flag?.node.kind === "atom" && flag.node.value === true;
const ref = (variable: Variable): Core => reference(variable, span);

/** How many uids each expansion has made up. */
const madeUids = new WeakMap<Context, number>();

export class ExtensibleRecord {
  readonly definitions: Definition[] = [];
  private readonly name: Identifier;
  private readonly maker: Identifier;
  private readonly predicate: Identifier;
  private readonly fields: Field[];
  private readonly parentForms: Syntax[];
  private readonly protocolForm: Syntax | undefined;
  private readonly sealed: boolean;
  private readonly opaque: boolean;
  private readonly uid: Datum;
  /** The procedures refer to a variable of their own, since the name holds a constructor descriptor. */
  private readonly type: Variable;

  constructor(
    private readonly cx: Context,
    private readonly form: Syntax,
    private readonly define: (id: Identifier) => Variable,
  ) {
    const [, names, ...clauses] = itemsOf(form);
    const [fields, parent, protocol, sealed, opaque, uid] = clauses.map((clause) => itemsOf(clause).at(0));
    const [name, maker, predicate] = itemsOf(names);
    this.name = name as Identifier;
    const { text } = this.name.node;
    this.maker = this.named(maker, `make-${text}`);
    this.predicate = this.named(predicate, `${text}?`);
    this.fields = itemsOf(fields).reverse().map(this.fieldOf);
    this.parentForms = itemsOf(parent);
    this.protocolForm =
      protocol?.node.kind === "atom" && protocol.node.value === false ? undefined : protocol;
    [this.sealed, this.opaque] = [isTrue(sealed), isTrue(opaque)];
    this.uid = uid ? symbol(isIdentifier(uid) ? uid.node.text : this.newUid()) : false;
    this.type = { name: text };

    const [first] = this.parentForms;
    const known = this.parentForms.length === 1 ? knownRecordType(cx, first as Identifier) : undefined;
    if (this.parentForms.length === 0 || known) this.withKnownParent(known);
    else this.withAnyParent();
  }

  /** The identifier that was given, or else one of this text that binds where the type's name does. */
  private named(given: Syntax, text: string): Identifier {
    return isIdentifier(given) ? given : { ...this.name, node: this.name.node.namespace.name(text) };
  }

  private fieldOf = (spec: Syntax): Field => {
    const [mutable, id, accessor, mutator] = itemsOf(spec);
    const name = (id as Identifier).node.text;
    const stem = `${this.name.node.text}-${name}`;
    return {
      name,
      accessor: this.named(accessor, stem),
      mutator: isTrue(mutable) ? this.named(mutator, `${stem}-set!`) : undefined,
    };
  };

  private newUid(): string {
    const number = (madeUids.get(this.cx) ?? 0) + 1;
    madeUids.set(this.cx, number);
    return `${this.name.node.text} #${number}`;
  }

  private add(target: Variable | Identifier, value: () => Core): Variable {
    const variable = "node" in target ? this.define(target) : target;
    this.definitions.push({ variable, value });
    return variable;
  }

  private known(name: KnownName): Variable {
    return this.cx.surroundings.known(name, this.form);
  }

  private calling(name: KnownName, ...args: Core[]): Core {
    return call(this.known(name), args, this.form.span);
  }

  private details(opaque: boolean): Core {
    const fields = this.fields.flatMap(({ name, mutator }) => [symbol(name), mutator !== undefined]);
    return constant(list([this.uid, this.sealed, opaque, ...fields]), span);
  }

  private withKnownParent(parent: KnownRecordType | undefined): void {
    const { cx, type, protocolForm } = this;
    const [parentName] = this.parentForms;
    if (parent?.sealed)
      cx.error("sealed-parent", parentName, `${quoted(parentName)} is sealed, so it cannot be extended`);
    const inherited = parent?.fieldNames ?? [];
    const fieldNames = [...inherited, ...this.fields.map(({ name }) => name)];
    checkFieldCount(cx, this.name, fieldNames.length);
    const opaque = this.opaque || parent?.opaque === true;
    const protocol: Protocol | undefined =
      protocolForm || parent?.protocol ? { variable: { name: this.maker.node.text }, parent } : undefined;
    const made: KnownRecordType = { type, fieldNames, sealed: this.sealed, opaque, protocol };

    const description = [
      symbol(type.name),
      list(opaque ? [] : fieldNames.map(symbol)),
      BigInt(fieldNames.length),
    ];
    this.add(type, () => {
      // The types of the standard libraries are all static.
      const maker = cx.standard ? constant(false, span) : ref(this.known("new-record-type"));
      const rest = [parent ? ref(parent.type) : constant(false, span), this.details(opaque), maker];
      return prim("%extensible-type", [...description.map((part) => constant(part, span)), ...rest], span);
    });
    this.add(this.predicate, () => typePredicate(type));
    this.fields.forEach(({ accessor, mutator }, i) => {
      this.add(accessor, () => fieldProcedure(accessor, type, inherited.length + i, "%field-ref"));
      if (mutator)
        this.add(mutator, () => fieldProcedure(mutator, type, inherited.length + i, "%field-set!"));
    });
    if (protocol) this.add(protocol.variable, () => this.expandProtocol(protocol));
    const name = this.add(this.name, () => {
      if (protocol === undefined) return ref(type);
      const parentDescriptor = parent ? cx.expand(parentName) : constant(false, span);
      return this.calling("new-descriptor", ref(type), parentDescriptor, ref(protocol.variable));
    });
    rememberRecordType(name, made);
    this.add(this.maker, () => constructorOf(made, protocol && this.form.span, () => this.known("apply")));
  }

  private expandProtocol(protocol: Protocol): Core {
    const maker = { name: "maker" };
    const byDefault = (): Core =>
      protocol.parent
        ? this.calling("default-protocol", constant(BigInt(this.fields.length), span))
        : procedure([maker], ref(maker), span);
    if (this.protocolForm === undefined) return byDefault();
    const value = this.cx.expand(this.protocolForm);
    protocol.counts = countsOf(value);
    if (value.kind === "lambda") return protocol.counts ? prim("%inline", [value], value.span) : value;
    // As in the procedural layer, #f asks for the default.
    const given = { name: "protocol" };
    const choice: Core = { kind: "if", test: ref(given), ifTrue: ref(given), ifFalse: byDefault(), span };
    return { kind: "call", callee: procedure([given], choice, span), args: [value], span };
  }

  private withAnyParent(): void {
    const { cx, type, protocolForm } = this;
    const [first, second] = this.parentForms;
    const quote = (text: string): Core => constant(symbol(text), span);
    this.add(type, () => {
      const parent =
        this.parentForms.length === 1 ? this.calling("named-type", cx.expand(first)) : cx.expand(first);
      return this.calling("extend-record-type", quote(type.name), parent, this.details(this.opaque));
    });
    this.add(this.predicate, () => this.calling("record-predicate", ref(type)));
    this.fields.forEach(({ accessor, mutator }, i) => {
      const operands = (id: Identifier): Core[] => [
        quote(id.node.text),
        ref(type),
        constant(BigInt(i), span),
      ];
      this.add(accessor, () => this.calling("field-accessor", ...operands(accessor)));
      if (mutator) this.add(mutator, () => this.calling("field-mutator", ...operands(mutator)));
    });
    const name = this.add(this.name, () => {
      const parent = cx.expand(this.parentForms.length === 1 ? first : second);
      const protocol = protocolForm ? cx.expand(protocolForm) : constant(false, span);
      return this.calling("make-record-constructor-descriptor", ref(type), parent, protocol);
    });
    rememberRecordType(name, undefined);
    this.add(this.maker, () => this.calling("record-constructor", ref(name)));
  }
}
