/**
 * Sets of scopes. A scope is a number, and a set is a persistent Patricia trie whose leaves are bitmaps of 32
 * scopes. Sets made from one another share structure, so that joining or comparing the sets of deeply nested
 * code takes logarithmic time.
 *
 * An odd scope is a *mark*, which one step of a macro puts on the identifiers that it introduces. An even one
 * belongs to a binding form, or to the place of a macro use.
 */
export type Scope = number;
export type ScopeSet = Trie | undefined;

interface Trie {
  /** What all members have in common above `span`. */
  readonly prefix: number;
  /** The members lie from `prefix` up to `prefix + span`. A power of two. */
  readonly span: number;
  readonly bits: number;
  readonly low: ScopeSet;
  readonly high: ScopeSet;
}

const LEAF = 32;
const MARK_BITS = 0xaaaaaaaa | 0;

export const NO_SCOPES: ScopeSet = undefined;

const leaf = (prefix: number, bits: number): ScopeSet =>
  bits === 0 ? NO_SCOPES : { prefix, span: LEAF, bits, low: NO_SCOPES, high: NO_SCOPES };

export const only = (scope: Scope): ScopeSet => leaf(scope & -LEAF, 1 << (scope % LEAF));

/** Whether `inner` lies within the range of `outer`. */
const covers = (outer: Trie, inner: Trie): boolean =>
  outer.span >= inner.span && (inner.prefix & -outer.span) === outer.prefix;

const isHigh = (outer: Trie, inner: Trie): boolean => (inner.prefix & (outer.span >> 1)) !== 0;
const halfFor = (outer: Trie, inner: Trie): ScopeSet => (isHigh(outer, inner) ? outer.high : outer.low);

function withHalves(trie: Trie, low: ScopeSet, high: ScopeSet): ScopeSet {
  if (low === trie.low && high === trie.high) return trie;
  if (low === undefined || high === undefined) return low ?? high;
  return { prefix: trie.prefix, span: trie.span, bits: 0, low, high };
}

export function union(a: ScopeSet, b: ScopeSet): ScopeSet {
  if (a === undefined || a === b) return b;
  if (b === undefined) return a;
  if (a.span < b.span) return union(b, a);
  if (!covers(a, b)) {
    const span = 1 << (32 - Math.clz32(a.prefix ^ b.prefix));
    const ordered = a.prefix < b.prefix;
    return { prefix: a.prefix & -span, span, bits: 0, low: ordered ? a : b, high: ordered ? b : a };
  }
  if (a.span === LEAF) return (b.bits & ~a.bits) === 0 ? a : leaf(a.prefix, a.bits | b.bits);
  if (a.span === b.span) return withHalves(a, union(a.low, b.low), union(a.high, b.high));
  return isHigh(a, b) ? withHalves(a, a.low, union(a.high, b)) : withHalves(a, union(a.low, b), a.high);
}

export function difference(a: ScopeSet, b: ScopeSet): ScopeSet {
  if (a === undefined || a === b) return NO_SCOPES;
  if (b === undefined) return a;
  if (a.span < b.span) return covers(b, a) ? difference(a, halfFor(b, a)) : a;
  if (!covers(a, b)) return a;
  if (a.span === LEAF) return (a.bits & b.bits) === 0 ? a : leaf(a.prefix, a.bits & ~b.bits);
  if (a.span === b.span) return withHalves(a, difference(a.low, b.low), difference(a.high, b.high));
  return withHalves(a, difference(a.low, b), difference(a.high, b));
}

export function isSubset(a: ScopeSet, b: ScopeSet): boolean {
  if (a === undefined || a === b) return true;
  if (b === undefined || !covers(b, a)) return false;
  if (a.span < b.span) return isSubset(a, halfFor(b, a));
  if (a.span === LEAF) return (a.bits & ~b.bits) === 0;
  // Sets tend to differ in their newest scopes.
  return isSubset(a.high, b.high) && isSubset(a.low, b.low);
}

export const sameScopes = (a: ScopeSet, b: ScopeSet): boolean => isSubset(a, b) && isSubset(b, a);

/** Leaves out the scopes from `first` on, except for marks. */
export function withoutBindingScopes(set: ScopeSet, first: Scope): ScopeSet {
  if (set === undefined || set.prefix + set.span <= first) return set;
  if (set.span > LEAF)
    return withHalves(set, withoutBindingScopes(set.low, first), withoutBindingScopes(set.high, first));
  const earlier = set.prefix < first ? (1 << (first - set.prefix)) - 1 : 0;
  return leaf(set.prefix, set.bits & (MARK_BITS | earlier));
}

/** In the order of their making. */
export const marksIn = (set: ScopeSet): Scope[] => membersOf(withoutBindingScopes(set, 0), Infinity) ?? [];

/** A text that two sets share just if they have the same marks. */
export const marksOf = (set: ScopeSet): string => marksIn(set).join();

/** The scope that was made last, or -1 for the empty set. */
export function newest(set: ScopeSet): Scope {
  if (set === undefined) return -1;
  return set.span === LEAF ? set.prefix + 31 - Math.clz32(set.bits) : newest(set.high);
}

/** The scopes of a set, or nothing if there are more than `most`. */
export function membersOf(set: ScopeSet, most: number): Scope[] | undefined {
  const members: Scope[] = [];
  const add = (trie: ScopeSet): boolean => {
    if (trie === undefined) return true;
    for (let bits = trie.bits; bits !== 0; bits &= bits - 1)
      members.push(trie.prefix + 31 - Math.clz32(bits & -bits));
    return members.length <= most && add(trie.low) && add(trie.high);
  };
  return add(set) ? members : undefined;
}
