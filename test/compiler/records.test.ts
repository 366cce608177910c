// Records with parents and protocols cost what plain ones do.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { anfOf, assertListing, optimized } from "./support.js";

const TYPES = `
  (define-record-type shape (fields name) (protocol (lambda (new) (lambda (name) (new name)))))
  (define-record-type disc (parent shape) (fields radius)
    (protocol (lambda (super) (lambda (radius) ((super 'disc) radius)))))`;

/** The optimized `f`, which is called on `argument`. */
const listing = (body: string, argument: string, more = "") =>
  anfOf(
    optimized(`
      (import (rnrs) (only (schwa primitives) %noinline))
      ${TYPES} ${more}
      (define f (%noinline (lambda (x) ${body})))
      (display (f ${argument}))`),
  );

const ANY_SHAPE = "(case (read) ((0) (make-shape 'dot)) ((1) (make-disc 1.5)) (else 0))";

test("a chain of protocols is one allocation", () => {
  assertListing(
    listing("(make-disc x)", "(read)"),
    `
    procedure f(x):
      t = %record(#<record-type disc> 'disc x)
      return t`,
  );
});

test("only a type that the program extends has its ancestors looked at", () => {
  assert.match(listing("(disc? x)", ANY_SHAPE), "%record-of?(x #<record-type disc>)");
  assert.match(listing("(shape? x)", ANY_SHAPE), "%record-within?(x #<record-type shape> 0)");
  const extended = "(make-record-type-descriptor 'ring (record-type-descriptor disc) #f #f #f '#())";
  assert.match(listing("(disc? x)", ANY_SHAPE, extended), "%record-within?(x #<record-type disc> 1)");
});

test("a test of a child makes the parent's check needless, and fields keep their types", () => {
  const code = listing("(if (disc? x) (cons (shape-name x) (flsqrt (disc-radius x))) 0)", ANY_SHAPE);
  assert.match(code, "%flsqrt");
  assert.not.match(code, /fail|%record-within\?/);
});

test("fixnum and flonum operations and bytevector accessors make no calls", () => {
  const code = listing(
    `(if (fx<=? 0 (bytevector-u16-ref x 2 (endianness big)) 9)
         (fl* (bytevector-ieee-double-native-ref x 8) 0.5)
         (fxmod (bytevector-s8-ref x 1) 7))`,
    "(read)",
  );
  assert.match(code, /%u16be-ref[^]*%f64le-ref[^]*%fl\*/);
  assert.not.match(code, /(= |return )[a-z][^ (]*\(/);
});

test.run();
