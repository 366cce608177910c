/**
 * Decides which record types are static data, and what the whole program may do with each: make its records,
 * extend it, or write its fields without naming it. A type test is as cheap as those facts allow.
 */
import type { Datum } from "../base/datum.js";
import { memo } from "../base/maps.js";
import { writeDatum } from "../base/write.js";
import { makesType, type Core, type TopLevelBinding, type Variable } from "../ir/core.js";
import { forEachNode } from "../ir/walk-core.js";
import { lineageOf, type RecordType } from "../prims/literal.js";

type Prim = Core & { kind: "prim" };

/** How `%record-of?` is answered: by no test, by one comparison, or by a look at the ancestors too. */
export type TypeTest = "never" | "exact" | "inherited";

const constantOf = (core: Core | undefined): Datum | undefined =>
  core?.kind === "const" ? core.value : undefined;

const hasParent = ({ args }: Prim): boolean => args.length > 3 && constantOf(args[3]) !== false;

function uidOf(details: Datum | undefined): string | undefined {
  const uid = typeof details === "object" && details.kind === "pair" && details.car;
  return typeof uid === "object" && uid.kind === "symbol" ? uid.name : undefined;
}

export class RecordTypes {
  /** The definitions that may be a type, or another name for one. */
  private readonly definitions = new Map<Variable, Core>();
  private readonly topLevel = new Map<Core, TopLevelBinding>();
  private readonly literals = new Map<Core, RecordType | undefined>();
  private readonly byUid = new Map<string, RecordType>();
  /** The types whose descriptors a program can get at: all but those private to the standard libraries. */
  private readonly exposed: RecordType[] = [];
  private readonly instantiated = new Set<RecordType>();
  /** The static types that may get a child at run time. */
  private readonly open = new Set<RecordType>();
  private extendsAtRunTime = false;

  constructor(bindings: readonly TopLevelBinding[], assigned: ReadonlySet<Variable>) {
    const define = (variable: Variable | undefined, value: Core): void => {
      if (variable && !assigned.has(variable) && (makesType(value) || value.kind === "ref"))
        this.definitions.set(variable, value);
    };
    for (const binding of bindings) {
      define(binding.variable, binding.value);
      if (binding.variable && !assigned.has(binding.variable)) this.topLevel.set(binding.value, binding);
    }
    const uses: Prim[] = [];
    const values = bindings.map(({ value }) => value);
    forEachNode(values, (core) => {
      if (core.kind === "letrec*")
        for (const { variable, value } of core.bindings) if (makesType(value)) define(variable, value);
      if (core.kind !== "prim") return;
      if (makesType(core) || core.name === "%record" || core.name === "%any-record-set!") uses.push(core);
    });
    // The walk goes backward, and of two definitions with one uid the first should be the static one.
    for (const core of uses.reverse()) if (makesType(core)) this.literalOf(core);
    for (const core of uses) this.note(core);
    for (const type of this.instantiated) for (const ancestor of lineageOf(type)) ancestor.family.push(type);
  }

  /** The static type that an expression makes, if it does. */
  literalOf(core: Core): RecordType | undefined {
    if (!makesType(core)) return undefined;
    if (!this.literals.has(core)) {
      this.literals.set(core, undefined); // A type that is its own ancestor is left to fail at run time.
      this.literals.set(core, this.makeLiteral(core));
    }
    return this.literals.get(core);
  }

  /** The static type that a variable is defined as. It is a constant even where the definition is local. */
  definedAs(variable: Variable): RecordType | undefined {
    const value = this.definitions.get(variable);
    return value && this.literalOf(value);
  }

  get nongenerative(): RecordType[] {
    return [...this.byUid.values()];
  }

  /** `type` is undefined for one that is known only at run time. */
  testFor(type: RecordType | undefined): TypeTest {
    if (type === undefined) return this.extendsAtRunTime ? "inherited" : "exact";
    if (this.open.has(type) || type.family.some((member) => member !== type)) return "inherited";
    return type.extension && type.family.length === 0 ? "never" : "exact";
  }

  /** The expression that makes the type which `core` names, if that is plain to see. */
  private originOf(core: Core): Prim | undefined {
    const seen = new Set<Core>();
    let value: Core | undefined = core;
    for (; value?.kind === "ref" && !seen.has(value); value = this.definitions.get(value.variable))
      seen.add(value);
    return value && makesType(value) ? value : undefined;
  }

  private typeNamedBy(core: Core): RecordType | undefined {
    const origin = this.originOf(core);
    return origin && this.literalOf(origin);
  }

  /** A type is static if its definition runs once or is nongenerative, and its parent is static. */
  private makeLiteral(core: Prim): RecordType | undefined {
    const [name, fieldNames, count, , details] = core.args.map(constantOf);
    const [binding, uid] = [this.topLevel.get(core), uidOf(details)];
    if (name === undefined || fieldNames === undefined || count === undefined) return undefined;
    if (binding === undefined && uid === undefined) return undefined;
    const parent = hasParent(core) ? this.typeNamedBy(core.args[3]) : undefined;
    if (core.name === "%extensible-type" && (details === undefined || (hasParent(core) && !parent)))
      return undefined;

    const extension = details === undefined ? undefined : { parent, details };
    const fieldCount = Number(count);
    const type: RecordType = { kind: "record-type", name, fieldNames, fieldCount, extension, family: [] };
    const first = uid === undefined ? type : memo(this.byUid, uid, () => type);
    if (first !== type) {
      const same = (a: Datum = false, b: Datum = false): boolean => writeDatum(a) === writeDatum(b);
      // Two that differ are an error, which the second reports when it runs.
      return first.extension?.parent === parent && same(first.extension?.details, details)
        ? first
        : undefined;
    }
    const isPrivate = binding?.standard && fieldCount > 0 && writeDatum(fieldNames) === "()";
    if (!isPrivate) this.exposed.push(type);
    return type;
  }

  private note(core: Prim): void {
    if (core.name === "%any-record-set!") {
      this.exposed.forEach(this.share);
    } else if (core.name === "%record") {
      const type = this.typeNamedBy(core.args[0]);
      if (type) this.instantiated.add(type);
    } else if (hasParent(core) && this.literalOf(core) === undefined) {
      this.extendsAtRunTime = true;
      const origin = this.originOf(core.args[3]);
      const parent = origin && this.literalOf(origin);
      for (const type of origin ? (parent ? lineageOf(parent) : []) : this.exposed) {
        this.open.add(type);
        this.share(type);
      }
    }
  }

  private share = (type: RecordType): void => {
    type.shared = true;
    this.instantiated.add(type);
  };
}
