/** Writes docs/names.md from the built package. Run `npx tsx scripts/library-names.ts` after changing a library's exports. */
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { nodeFiles } from "../dist/driver/node-files.js";
import { isR6rsLibrary } from "../dist/ir/known.js";
import { isInternal } from "../dist/libraries/libraries.js";
import { otherNamesOf, VECTOR_TAGS } from "../dist/libraries/srfis.js";
import { loadLibraries } from "../dist/libraries/standard.js";

export const NAMES_PAGE = new URL("../docs/names.md", import.meta.url);

const WIDTH = 120;
const INTRODUCTION = `# The names in each library

Search this page for a name to find the library to import. [libraries.md](libraries.md) says what the libraries are for,
and [r6rs.md](r6rs.md) has those of R6RS. \`scripts/library-names.ts\` writes this page.`;

function paragraph(words: readonly string[]): string {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < WIDTH)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join("\n");
}

export function namesPage(): string {
  const { libraries } = loadLibraries(nodeFiles()).index;
  const otherNames = Object.keys(libraries).flatMap((key) => (isR6rsLibrary(key) ? [] : otherNamesOf(key)));
  const otherVectors = VECTOR_TAGS.filter((tag) => tag !== "f64");
  const repeats = [
    ...otherNames,
    "(scheme r5rs)",
    "(srfi 159)",
    ...otherVectors.map((tag) => `(srfi 160 ${tag})`),
  ];
  const keys = Object.keys(libraries)
    .filter(
      (key) => !isInternal(key) && !isR6rsLibrary(key) && !repeats.includes(key) && libraries[key].length > 0,
    )
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const sections = keys.map((key) => {
    const heading = [key, ...otherNamesOf(key)].map((name) => `\`${name}\``);
    const note =
      key === "(srfi 160 f64)" ? `The same, with their own tags: ${otherVectors.join(", ")}.\n\n` : "";
    const names = libraries[key].map(([name]) => name).sort();
    return `## ${heading.join(", ")}\n\n${note}${paragraph(names.map((name) => `\`${name}\``))}`;
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) writeFileSync(NAMES_PAGE, namesPage());
