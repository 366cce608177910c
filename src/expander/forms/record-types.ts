/** What the expander knows of the record type that a name stands for, so that it can lay out a child. */
import type { Datum } from "../../base/datum.js";
import { writeDatum } from "../../base/write.js";
import type { Core, Variable } from "../../ir/core.js";
import type { Context } from "../context.js";
import type { Identifier } from "../syntax/syntax.js";

export interface KnownRecordType {
  /** The variable that holds the type. */
  readonly type: Variable;
  /** Those of its ancestors first. */
  readonly fieldNames: readonly string[];
  readonly sealed: boolean;
  readonly opaque: boolean;
  /** There is one if the type or any of its ancestors has a protocol. */
  readonly protocol?: Protocol | undefined;
}

export interface Protocol {
  readonly variable: Variable;
  readonly parent: KnownRecordType | undefined;
  /** The counts of arguments that its constructor takes, once the protocol is expanded and if they are plain to see. */
  counts?: readonly number[] | undefined;
}

const byName = new WeakMap<Variable, KnownRecordType | undefined>();

export function rememberRecordType(name: Variable, type: KnownRecordType | undefined): void {
  byName.set(name, type);
}

export function knownRecordType(cx: Context, name: Identifier): KnownRecordType | undefined {
  const meaning = cx.resolve(name);
  if (meaning?.kind !== "variable") return undefined;
  return byName.get(meaning.variable) ?? standardType(cx, meaning.variable);
}

function elementsOf(core: Core): Datum[] {
  const elements: Datum[] = [];
  let rest = core.kind === "const" && core.value;
  for (; typeof rest === "object" && rest.kind === "pair"; rest = rest.cdr) elements.push(rest.car);
  return elements;
}

/** A condition type of the standard libraries is read back from its definition. */
function standardType({ surroundings }: Context, type: Variable): KnownRecordType | undefined {
  const alias = surroundings.standardDefinition(type);
  const value = alias?.kind === "ref" ? surroundings.standardDefinition(alias.variable) : undefined;
  if (value?.kind !== "prim" || value.name !== "%extensible-type") return undefined;
  const [, sealed, opaque] = elementsOf(value.args[4]);
  const fieldNames = elementsOf(value.args[1]).map((name) => writeDatum(name));
  return opaque === false ? { type, fieldNames, sealed: sealed === true, opaque } : undefined;
}
