/** The other names by which a program may ask for the SRFIs that the package has in `rts/srfi`. */

/** R7RS-large adopts these SRFIs whole: `(scheme list)` is `(srfi 1)`. */
const LARGE_NAMES: Readonly<Record<number, string>> = {
  1: "list",
  14: "charset",
  41: "stream",
  111: "box",
  125: "hash-table",
  128: "comparator",
  132: "sort",
  133: "vector",
  143: "fixnum",
  151: "bitwise",
  158: "generator",
};

function srfiNumber(key: string): number | undefined {
  const digits = /^\(srfi (\d+)\)$/.exec(key)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The key of a library's second name, if it has one. */
export function largeNameOf(key: string): string | undefined {
  const number = srfiNumber(key);
  return number !== undefined && number in LARGE_NAMES ? `(scheme ${LARGE_NAMES[number]})` : undefined;
}

/** A feature `srfi-N` for each `(srfi N)` among these libraries. */
export const srfiFeatures = (keys: readonly string[]): string[] =>
  keys
    .flatMap((key) => srfiNumber(key) ?? [])
    .sort((a, b) => a - b)
    .map((number) => `srfi-${number}`);
