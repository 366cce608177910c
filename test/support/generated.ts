// Helps to write large programs.

/** One line. */
export const PROGRAM_HEADER = "(import (scheme base) (scheme read) (scheme write))\n";

/** The text that `make` gives for each number below `count`, with spaces between. */
export const numbered = (count: number, make: (i: number) => unknown): string =>
  Array.from({ length: count }, (_, i) => make(i)).join(" ");
