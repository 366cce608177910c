/**
 * The bindings that one name has in one region. There is usually one, but each use of a macro that defines a
 * private name adds another. Once they are many they are filed by their newest scope, which an identifier must
 * have in order to refer to them.
 */
import { memo } from "../../base/maps.js";
import { membersOf, newest, sameScopes, type Scope, type ScopeSet } from "./scopes.js";

const FEW = 8;

export class Entries<E extends { readonly scopes: ScopeSet }> {
  /** In the order of their making. */
  readonly all: E[] = [];
  /** The places in `all` of the entries with each newest scope. */
  private places: Map<Scope, number[]> | undefined;

  add(entry: E): void {
    this.all.push(entry);
    if (this.all.length <= FEW) return;
    const from = this.places === undefined ? 0 : this.all.length - 1;
    this.places ??= new Map();
    for (let i = from; i < this.all.length; i++)
      memo(this.places, newest(this.all[i].scopes), () => []).push(i);
  }

  /** Those with just these scopes, in order. */
  exactly(scopes: ScopeSet): E[] {
    return this.filedUnder([newest(scopes)]).filter((entry) => sameScopes(entry.scopes, scopes));
  }

  /** In order, all whose scopes are a subset of these, and perhaps some others. */
  candidates(scopes: ScopeSet): readonly E[] {
    const members = this.places && membersOf(scopes, this.all.length);
    return members === undefined ? this.all : this.filedUnder([newest(undefined), ...members]);
  }

  private filedUnder(scopes: readonly Scope[]): readonly E[] {
    const { places, all } = this;
    if (places === undefined) return all;
    return scopes
      .flatMap((scope) => places.get(scope) ?? [])
      .sort((a, b) => a - b)
      .map((place) => all[place]);
  }
}
