/**
 * A site is a place where a procedure may call, fail or be suspended. A saved frame's header holds the
 * number of its site, which indexes the table of code to resume and this table of places. Site 0 is none.
 */
import { WORD } from "./values.js";

/** Offsets within an entry. Every word is a Scheme value. */
export const SiteField = {
  /** 0 in a standard library, and with `--strip`. */
  LINE: 0,
  /** Twice the column, plus 1 for a check or a direct call of a standard procedure. */
  COLUMN: WORD,
  /** A pair of the file's name and the procedure's, which is #f at top level. */
  SCOPE: 2 * WORD,
  /** The site of the call that this one was inlined through. */
  CALLER: 3 * WORD,
} as const;

export const SITE_BYTES = 4 * WORD;

/** Why the stack is being unwound. Those from `COLLECT` on want a collection, and `ESCAPE` is caught on the way. */
export const Request = {
  ESCAPE: -1,
  CAPTURE: 1,
  SWITCH: 2,
  THROW: 3,
  FAIL: 4,
  COLLECT: 5,
  STRESS: 6,
} as const;
