/** The programs in ../samples, in the order of their names. Each has its title in its first line. */
import type { Program } from "./draft.js";

export interface Sample extends Program {
  readonly title: string;
}

const FILES = import.meta.glob<string>("../samples/*.{scm,in}", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const SAMPLES: readonly Sample[] = Object.keys(FILES)
  .filter((path) => path.endsWith(".scm"))
  .sort()
  .map((path) => ({
    title: FILES[path].split("\n")[0].replace(/^;+/, "").trim(),
    source: FILES[path],
    stdin: FILES[path.replace(/scm$/, "in")] ?? "",
  }));
