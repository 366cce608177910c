/** Identifier properties (SRFI 213): values that a program attaches to bindings, for transformers to look up. */
import { memo } from "../../base/maps.js";
import type { Core, Variable } from "../../ir/core.js";
import { difference, isSubset, NO_SCOPES, union, type ScopeSet } from "../syntax/scopes.js";
import type { Meaning } from "../syntax/syntax.js";

export interface Property {
  readonly key: Meaning;
  /** Those that an identifier must have in order to see it. One from a top level has none. */
  readonly scopes: ScopeSet;
  readonly code: Core;
  /** What holds the value of that code while compiling. */
  readonly variable: Variable;
}

export class Properties {
  /** By the binding that has them, in the order of their definition. */
  readonly all = new Map<Meaning, Property[]>();

  /** A property goes with its binding when a module exports that, so it does not ask for these. */
  private moduleScopes = NO_SCOPES;

  addModule(scope: ScopeSet): void {
    this.moduleScopes = union(this.moduleScopes, scope);
  }

  add(meaning: Meaning, property: Property): void {
    memo(this.all, meaning, () => []).push({
      ...property,
      scopes: difference(property.scopes, this.moduleScopes),
    });
  }

  find(meaning: Meaning, scopes: ScopeSet, key: Meaning | undefined): Property | undefined {
    return this.all.get(meaning)?.findLast((each) => each.key === key && isSubset(each.scopes, scopes));
  }
}
