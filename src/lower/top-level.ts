/** Decides what each top-level variable becomes, and which may be read before its definition has run. */
import { memo } from "../base/maps.js";
import { constant, newVar, type Atom, type Var } from "../ir/anf.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import type { Global } from "../prims/literal.js";
import { Kind, typeOf } from "../prims/types.js";
import type { RecordTypes } from "./record-types.js";
import { lambdaOf, type Survey } from "./survey.js";

export interface TopLevelVariable {
  readonly index: number;
  /** Its one value, if that is a constant or a lambda. */
  readonly fixed?: Atom;
  /** Where its value is kept. If that is fixed, the slot only tells whether the definition has run. */
  readonly slot?: Global;
}

export const newProcedureVar = (name: string): Var => newVar(name, typeOf(Kind.PROCEDURE));

export class TopLevel {
  private readonly indexes = new Map<Variable, number>();
  private readonly variables = new Map<Variable, TopLevelVariable>();
  /** For each binding, the first top-level form during which its code may run. */
  private readonly earliest: number[];
  /** The bindings that such code refers to too soon. */
  private readonly early = new Set<number>();

  constructor(
    readonly bindings: readonly TopLevelBinding[],
    private readonly survey: Survey,
    private readonly records: RecordTypes,
  ) {
    const references = survey.referencesIn(bindings);
    this.earliest = bindings.map(() => Infinity);
    bindings.forEach(({ variable, value, standard }, time) => {
      if (variable) this.indexes.set(variable, time);
      if (standard || (variable && lambdaOf(value))) return;
      const reached = [time];
      this.earliest[time] = time;
      for (const index of reached) {
        for (const other of references[index]) {
          if (other >= time) this.early.add(other);
          if (this.earliest[other] !== Infinity || !lambdaOf(bindings[other].value)) continue;
          this.earliest[other] = time;
          reached.push(other);
        }
      }
    });
  }

  /** Whether code of the binding `from` must check that the variable's definition has run. */
  isTooEarly({ index }: TopLevelVariable, from: number): boolean {
    const { fallback, standard } = this.bindings[index];
    return this.earliest[from] <= index && !fallback && !standard;
  }

  isReadEarly({ index }: TopLevelVariable): boolean {
    return this.early.has(index);
  }

  get(variable: Variable): TopLevelVariable | undefined {
    const index = this.indexes.get(variable);
    return index === undefined
      ? undefined
      : memo(this.variables, variable, () => this.classify(variable, index));
  }

  private classify(variable: Variable, index: number): TopLevelVariable {
    const { value, fallback } = this.bindings[index];
    const early = this.early.has(index);
    const assigned = this.survey.assigned.has(variable) || (early && fallback !== undefined);
    const slot: Global = { kind: "global", name: variable.name, mutable: assigned || early };
    const fixed = assigned ? undefined : this.fixedValue(variable, value, index);
    return fixed === undefined ? { index, slot } : { index, fixed, slot: early ? slot : undefined };
  }

  private fixedValue(variable: Variable, value: Core, index: number): Atom | undefined {
    if (lambdaOf(value)) return newProcedureVar(variable.name);
    if (value.kind === "ref") {
      const isEarlier = (this.indexes.get(value.variable) ?? index) < index;
      return isEarlier ? this.get(value.variable)?.fixed : undefined;
    }
    const literal = value.kind === "const" ? value.value : this.records.literalOf(value);
    return literal === undefined ? undefined : constant(literal);
  }
}
