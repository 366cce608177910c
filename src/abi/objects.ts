/**
 * The layout of objects. A pair is two words. A record starts with a pointer to its record type.
 * Everything else starts with a header:
 *
 *   31        11 10       5   4   3  0
 *   [    id    ][  units   ][raw][1111]
 *
 * `units` is the size in 8-byte units. When it is 0 the second word is a length, as a fixnum, and the
 * low two bits of `id` are the logarithm of an element's size. A `raw` object holds no pointers.
 * The `id` of a closure is the number of its code, and that of a frame is the number of its site. When
 * their `units` is 0, their third word is their size in units, as a fixnum.
 */
import { ALIGNMENT, align, Tag, WORD, wordOffset } from "./values.js";

export const HEADER_TAG = 0b1111;
export const HEADER_RAW = 1 << 4;
export const HEADER_UNITS_SHIFT = 5;
export const HEADER_ID_SHIFT = 11;
export const HEADER_UNITS_MASK = 2 ** (HEADER_ID_SHIFT - HEADER_UNITS_SHIFT) - 1;

/** The numbers of codes and sites start past those of the kinds below, so a header alone gives a size. */
export const FIRST_ID = 64;
export const MAX_ID = 2 ** (32 - HEADER_ID_SHIFT) - 1;
export const MAX_FIXED_WORDS = (HEADER_UNITS_MASK * ALIGNMENT) / WORD;

/** The header of an object of `words` words, its header included. */
export function fixedHeader(id: number, words: number): number {
  return (id << HEADER_ID_SHIFT) | ((align(words * WORD) / ALIGNMENT) << HEADER_UNITS_SHIFT) | HEADER_TAG;
}

/** The word that holds the size of a closure or a frame too large for its header. */
export const SIZE_WORD = 2;

/** Where a slot of a closure or a frame lies among its `count` slots, which follow `before` other words. */
export const slotIndex = (before: number, count: number, index: number): number =>
  before + count > MAX_FIXED_WORDS && before + index >= SIZE_WORD ? index + 1 : index;

const object = (kind: number, words: number): number => fixedHeader(kind << 2, words);
const array = (kind: number, elementBytes: number): number =>
  fixedHeader((kind << 2) | Math.log2(elementBytes), 0);

/** The kinds are in order: the numbers come first, and the two signs of bignum before the rest. */
export const Header = {
  /** length, then the magnitude in 32-bit limbs, least first. Never in the fixnum range, and no leading zero. */
  POSITIVE_BIGNUM: array(0, 4) | HEADER_RAW,
  NEGATIVE_BIGNUM: array(1, 4) | HEADER_RAW,
  /** padding, f64 */
  FLONUM: object(2, 4) | HEADER_RAW,
  /** numerator, denominator */
  RATNUM: object(3, 3),
  /** real part, imaginary part */
  COMPNUM: object(4, 3),
  /** length, then a code point in each word */
  STRING: array(5, 4) | HEADER_RAW,
  BYTEVECTOR: array(6, 1) | HEADER_RAW,
  VECTOR: array(7, WORD),
  /** What `values` returns for any count but one. Laid out as a vector. */
  VALUES: array(8, WORD),
  /** name */
  SYMBOL: object(9, 2),
  /** content. The home of an assigned variable. */
  BOX: object(10, 2),
  /** name, number of fields, list of field names */
  RECORD_TYPE: object(11, 4),
  /**
   * The same, then a vector of its ancestors from the root down, and its details: a list of its uid, whether
   * it is sealed, whether it is opaque, and then each field of its own as a name and whether it is mutable.
   */
  EXTENSIBLE_TYPE: object(11, 6),
  /** content, a link for the collector, and in an ephemeron the datum. Raw, so that these are not kept alive. */
  WEAK_BOX: object(12, 3) | HEADER_RAW,
} as const;

/** Offsets from a tagged pointer. */
export const Offset = {
  CAR: wordOffset(Tag.PAIR, 0),
  CDR: wordOffset(Tag.PAIR, 1),
  HEADER: wordOffset(Tag.OBJECT, 0),
  /** The first field of a record or of an object of fixed size. */
  FIELDS: wordOffset(Tag.OBJECT, 1),
  LENGTH: wordOffset(Tag.OBJECT, 1),
  /** The first element of an object that has a length, and the `f64` of a flonum. */
  DATA: wordOffset(Tag.OBJECT, 2),
  /** Past the two words that forwarding overwrites, because the collector sizes records by it. */
  FIELD_COUNT: wordOffset(Tag.OBJECT, 2),
  FIELD_NAMES: wordOffset(Tag.OBJECT, 3),
  ANCESTORS: wordOffset(Tag.OBJECT, 4),
  DETAILS: wordOffset(Tag.OBJECT, 5),
  WEAK_LINK: wordOffset(Tag.OBJECT, 2),
  WEAK_DATUM: wordOffset(Tag.OBJECT, 3),
  CLOSURE_HEADER: wordOffset(Tag.CLOSURE, 0),
  CLOSURE_SLOTS: wordOffset(Tag.CLOSURE, 1),
  FRAME_LINK: wordOffset(Tag.CLOSURE, 1),
  FRAME_SLOTS: wordOffset(Tag.CLOSURE, 2),
} as const;
