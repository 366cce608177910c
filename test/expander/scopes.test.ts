import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  difference,
  isSubset,
  NO_SCOPES,
  only,
  sameScopes,
  union,
} from "../../dist/expander/syntax/scopes.js";

const scope = fc.oneof(fc.nat(70), fc.nat(3000), fc.nat(2 ** 29));
const setOf = (scopes) => scopes.reduce((set, each) => union(set, only(each)), NO_SCOPES);

test("sets of scopes agree with arrays", () => {
  const property = fc.property(fc.array(scope), fc.array(scope), fc.array(scope), (left, right, shared) => {
    const [a, b] = [left, right].map((own) => [...own, ...shared]);
    for (const each of [...a, ...b, 71]) {
      assert.is(isSubset(only(each), union(setOf(a), setOf(b))), a.includes(each) || b.includes(each));
      assert.is(isSubset(only(each), difference(setOf(a), setOf(b))), a.includes(each) && !b.includes(each));
    }
    assert.is(
      isSubset(setOf(a), setOf(b)),
      a.every((each) => b.includes(each)),
    );
    assert.ok(isSubset(setOf(shared), setOf(a)));
    assert.ok(sameScopes(setOf(a), setOf(a.toReversed())));
    assert.ok(sameScopes(difference(setOf(a), setOf(b)), setOf(a.filter((each) => !b.includes(each)))));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.run();
