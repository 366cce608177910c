/** The other names by which a program may ask for the SRFIs that the package has in `rts/srfi`. */

/** R7RS-large adopts these SRFIs whole: `(scheme list)` is `(srfi 1)`, and `(scheme vector u8)` is `(srfi 160 u8)`. */
const LARGE_NAMES: Readonly<Record<number, string>> = {
  1: "list",
  14: "charset",
  41: "stream",
  111: "box",
  113: "set",
  115: "regex",
  116: "ilist",
  117: "list-queue",
  124: "ephemeron",
  125: "hash-table",
  127: "lseq",
  128: "comparator",
  132: "sort",
  133: "vector",
  134: "ideque",
  135: "text",
  141: "division",
  143: "fixnum",
  144: "flonum",
  146: "mapping",
  151: "bitwise",
  158: "generator",
  159: "show",
  160: "vector",
};

export const VECTOR_TAGS = "u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128".split(" ");

/** Whether this is a library of SRFI 4 or 160, under any name. */
export const hasNumericVectors = (key: string): boolean => /^\((srfi (4|160)\b|scheme vector )/.test(key);

function srfiNumber(key: string): number | undefined {
  const digits = /^\(srfi (\d+)\)$/.exec(key)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The keys of a library's other names. */
export function otherNamesOf(key: string): string[] {
  if (key === "(rnrs bytevectors)") return ["(scheme bytevector)"];
  // SRFI 160 has only parts, but the feature `srfi-160` needs a library of the plain name.
  if (key === "(srfi 160 base)") return ["(scheme vector base)", "(srfi 160)"];
  const [, number, part = ""] = /^\(srfi (\d+)( .*)?\)$/.exec(key) ?? [];
  return Number(number) in LARGE_NAMES ? [`(scheme ${LARGE_NAMES[Number(number)]}${part})`] : [];
}

/** A feature `srfi-N` for each `(srfi N)` among these libraries. */
export const srfiFeatures = (keys: readonly string[]): string[] =>
  keys
    .flatMap((key) => srfiNumber(key) ?? [])
    .sort((a, b) => a - b)
    .map((number) => `srfi-${number}`);
