/**
 * Writes tables.sld and decompositions.sld in rts/internal/unicode. To move to another version of Unicode, change
 * the package below and run `npx tsx scripts/unicode-tables.ts`, on a Node that has the same version.
 *
 * There are these kinds of table, which rts/internal/unicode/lookup.sld searches:
 *
 *   set         first, last                 every code from `first` to `last`
 *   mapping     first, last, step, target   `first + n` maps to `target + n` where `step` divides `n`
 *   expansions  code, a, b, c               `code` maps to two or three characters; `c` is 0 for two
 *   steps       first, value                every code from `first` up to the next row's has `value`
 *
 * and three for normalization, which leave out the Hangul syllables:
 *
 *   canonical-pairs      code, a, b         `code` decomposes to one or two characters; `b` is 0 for one
 *   compatibility-parts  code, part         a row for each character that `code` decomposes to, in order
 *   compositions         a, b, code         `a` and `b` compose to `code`
 */
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { eastAsianWidth } from "get-east-asian-width";

const VERSION = "17.0.0";
const PACKAGE = `@unicode/unicode-${VERSION}`;
const BYTES_PER_LINE = 24;
const GRAPHIC_CATEGORIES = ["Letter", "Mark", "Number", "Punctuation", "Symbol"];

const COMPATIBILITY_TAGS =
  "Circle Compat Final Font Fraction Initial Isolated Medial Narrow Nobreak Small Square Sub Super Vertical Wide";
const CATEGORIES =
  `Lu Uppercase_Letter Ll Lowercase_Letter Lt Titlecase_Letter Lm Modifier_Letter Lo Other_Letter
  Mn Nonspacing_Mark Mc Spacing_Mark Me Enclosing_Mark Nd Decimal_Number Nl Letter_Number No Other_Number
  Pc Connector_Punctuation Pd Dash_Punctuation Ps Open_Punctuation Pe Close_Punctuation Pi Initial_Punctuation
  Pf Final_Punctuation Po Other_Punctuation Sm Math_Symbol Sc Currency_Symbol Sk Modifier_Symbol So Other_Symbol
  Zs Space_Separator Zl Line_Separator Zp Paragraph_Separator
  Cc Control Cf Format Cs Surrogate Co Private_Use Cn Unassigned`.split(/\s+/);
const CODE_COUNT = 0x110000;

type Row = number[];

/** One property of the Unicode Character Database, such as "Binary_Property/Cased". */
export async function loadProperty<T>(path: string): Promise<T> {
  const module = (await import(`${PACKAGE}/${path}/code-points.mjs`)) as { default: T };
  return module.default;
}

const byCode = <T>(entries: Iterable<[number, T]>): [number, T][] => [...entries].sort(([a], [b]) => a - b);

async function set(...paths: string[]): Promise<Row[]> {
  const rows: Row[] = [];
  const members = await Promise.all(paths.map((path) => loadProperty<number[]>(path)));
  for (const code of members.flat().sort((a, b) => a - b)) {
    const row = rows.at(-1);
    if (row?.[1] === code - 1) row[1] = code;
    else rows.push([code, code]);
  }
  return rows;
}

async function mapping(...paths: string[]): Promise<Row[]> {
  const maps = await Promise.all(paths.map((path) => loadProperty<Map<number, number>>(path)));
  const runs: { first: number; last: number; step: number; target: number }[] = [];
  for (const [code, target] of byCode(maps.flatMap((map) => [...map]))) {
    const run = runs.at(-1);
    const sameShift = run !== undefined && target - code === run.target - run.first;
    if (sameShift && (run.first === run.last || code - run.last === run.step)) {
      run.step = code - run.last;
      run.last = code;
    } else {
      runs.push({ first: code, last: code, step: 1, target });
    }
  }
  return runs.map(({ first, last, step, target }) => [first, last, step, target]);
}

async function expansions(path: string): Promise<Row[]> {
  return byCode(await loadProperty<Map<number, number[]>>(path))
    .filter(([, codes]) => codes.length > 1)
    .map(([code, [a, b, c = 0]]) => [code, a, b, c]);
}

/** `groups[i]` has the codes whose value is `i`. Any other code has 0. */
function steps(groups: readonly (readonly number[])[]): Row[] {
  const values = new Uint8Array(CODE_COUNT);
  groups.forEach((codes, value) => codes.forEach((code) => (values[code] = value)));
  return [...values.keys()]
    .filter((code) => values[code] !== values[code - 1])
    .map((code) => [code, values[code]]);
}

const wordBreaks = (...names: string[]): Promise<Row[]> => set(...names.map((name) => `Word_Break/${name}`));

/** A later class takes its codes from an earlier one. All the Hangul syllables are `syllable`. */
const GRAPHEME_CLASSES = {
  pictograph: ["Binary_Property/Extended_Pictographic"],
  consonant: ["Indic_Conjunct_Break/Consonant"],
  control: ["CR", "LF", "Control"],
  "plain-extend": ["Extend"],
  extend: ["Indic_Conjunct_Break/Extend"],
  linker: ["Indic_Conjunct_Break/Linker"],
  joiner: ["ZWJ"],
  "spacing-mark": ["SpacingMark"],
  prepend: ["Prepend"],
  regional: ["Regional_Indicator"],
  leading: ["L"],
  vowel: ["V"],
  trailing: ["T"],
  syllable: ["LV", "LVT"],
};

async function graphemeClasses(): Promise<Row[]> {
  const load = (name: string): Promise<number[]> =>
    loadProperty(name.includes("/") ? name : `Grapheme_Cluster_Break/${name}`);
  const groups = Object.values(GRAPHEME_CLASSES).map(async (names) =>
    (await Promise.all(names.map(load))).flat(),
  );
  return steps([[], ...(await Promise.all(groups))]);
}

/** The columns that a character takes, as SRFI 159 counts them. */
async function terminalWidths(): Promise<Row[]> {
  const all = Array.from({ length: CODE_COUNT }, (_, code) => code);
  const hidden = ["Format", "Nonspacing_Mark"].map((name) =>
    loadProperty<number[]>(`General_Category/${name}`),
  );
  const zero = new Set((await Promise.all(hidden)).flat());
  const shown = all.filter((code) => !zero.has(code));
  return steps([[], shown, shown.filter((code) => eastAsianWidth(code) === 2)]);
}

async function decompositions(tags: readonly string[]): Promise<[number, number[]][]> {
  const maps = await Promise.all(
    tags.map((tag) => loadProperty<Map<number, number | number[]>>(`Decomposition_Mapping/${tag}`)),
  );
  const isSyllable = (code: number): boolean => code >= 0xac00 && code <= 0xd7a3;
  const all = byCode(maps.flatMap((map) => [...map])).filter(([code]) => !isSyllable(code));
  return all.map(([code, parts]) => [code, [parts].flat()]);
}

/** The package lacks the combining classes. Only their order matters, and Node's own normalizer shows that. */
async function combiningRanks(): Promise<Row[]> {
  if (`${process.versions.unicode}.0` !== VERSION)
    throw new Error(`this Node does not have Unicode ${VERSION}`);
  const changes = (...codes: number[]): boolean =>
    String.fromCodePoint(...codes).normalize("NFD") !== String.fromCodePoint(...codes);
  const [lowest, highest] = [0x334, 0x345];
  const marks = (await loadProperty<number[]>("General_Category/Mark"))
    .filter((code) => !changes(code) && (changes(code, lowest) || changes(highest, code)))
    .sort((a, b) => Number(changes(a, b)) - Number(changes(b, a)));
  const groups: number[][] = [[]];
  marks.forEach((code, i) => {
    if (i === 0 || changes(code, marks[i - 1])) groups.push([]);
    groups[groups.length - 1].push(code);
  });
  return steps(groups);
}

/** A table, or the text of some other constant. */
function definition(name: string, rows: Row[] | string): string {
  if (typeof rows === "string") return `    (define ${name}\n      ${rows})`;
  const bytes = rows.flat().flatMap((field) => [field & 0xff, (field >> 8) & 0xff, field >> 16]);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    lines.push(bytes.slice(at, at + BYTES_PER_LINE).join(" "));
  }
  return `    (define ${name}\n      #u8(${lines.join("\n          ")}))`;
}

async function properties(): Promise<Record<string, Row[] | string>> {
  const [abbreviations, names] = [0, 1].map((parity) => CATEGORIES.filter((_, i) => i % 2 === parity));
  return {
    alphabetic: await set("Binary_Property/Alphabetic"),
    "case-ignorable": await set("Binary_Property/Case_Ignorable"),
    cased: await set("Binary_Property/Cased"),
    "decimal-digits": await set("General_Category/Decimal_Number"),
    graphic: await set(...GRAPHIC_CATEGORIES.map((name) => `General_Category/${name}`)),
    lowercase: await set("Binary_Property/Lowercase"),
    punctuation: await set("General_Category/Punctuation"),
    "space-separators": await set("General_Category/Space_Separator"),
    symbols: await set("General_Category/Symbol"),
    titlecase: await set("General_Category/Titlecase_Letter"),
    uppercase: await set("Binary_Property/Uppercase"),
    "white-space": await set("Binary_Property/White_Space"),
    "downcase-mapping": await mapping("Simple_Case_Mapping/Lowercase"),
    "foldcase-mapping": await mapping("Case_Folding/C", "Case_Folding/S"),
    "titlecase-mapping": await mapping("Simple_Case_Mapping/Titlecase"),
    "upcase-mapping": await mapping("Simple_Case_Mapping/Uppercase"),
    "downcase-expansions": await expansions("Special_Casing/Lowercase"),
    "foldcase-expansions": await expansions("Case_Folding/F"),
    "upcase-expansions": await expansions("Special_Casing/Uppercase"),
    categories: steps(
      await Promise.all(names.map((name) => loadProperty<number[]>(`General_Category/${name}`))),
    ),
    "category-names": `'#(${abbreviations.join(" ")})`,
    "word-letters": await wordBreaks("ALetter", "Hebrew_Letter"),
    "word-digits": await wordBreaks("Numeric"),
    "word-connectors": await wordBreaks("ExtendNumLet"),
    "word-extenders": await wordBreaks("Extend", "Format", "ZWJ"),
    "amid-letters": await wordBreaks("MidLetter", "MidNumLet", "Single_Quote"),
    "amid-digits": await wordBreaks("MidNum", "MidNumLet", "Single_Quote"),
    "grapheme-classes": await graphemeClasses(),
    "grapheme-class-names": `'#(other ${Object.keys(GRAPHEME_CLASSES).join("\n         ")})`,
    "terminal-widths": await terminalWidths(),
  };
}

async function normalization(): Promise<Record<string, Row[]>> {
  const canonical = await decompositions(["Canonical"]);
  const excluded = new Set(await loadProperty<number[]>("Binary_Property/Full_Composition_Exclusion"));
  const compatible = await decompositions(COMPATIBILITY_TAGS.split(" "));
  return {
    "combining-ranks": await combiningRanks(),
    "canonical-pairs": canonical.map(([code, [a, b = 0]]) => [code, a, b]),
    "compatibility-parts": compatible.flatMap(([code, parts]) => parts.map((part) => [code, part])),
    compositions: canonical
      .filter(([code]) => !excluded.has(code))
      .map(([code, [a, b]]) => [a, b, code])
      .sort(([a], [b]) => a - b),
  };
}

function library(name: string, contents: Record<string, Row[] | string>): string {
  const tables = Object.entries(contents);
  return `;; Generated by scripts/unicode-tables.ts. Do not edit.
;; Derived from the Unicode Character Database ${VERSION}, by way of the package ${PACKAGE}.
;; The data is copyright Unicode, Inc., under the Unicode License v3: https://www.unicode.org/license.txt
(define-library (schwa internal unicode ${name})
  (import (schwa primitives))
  (export ${tables.map(([name]) => name).join("\n          ")})
  (begin
${tables.map(([name, rows]) => definition(name, rows)).join("\n\n")}))
`;
}

/** The text of each library, by its path from the project's root. */
export async function unicodeLibraries(): Promise<[path: string, text: string][]> {
  return Object.entries({ tables: await properties(), decompositions: await normalization() }).map(
    ([name, contents]) => [`rts/internal/unicode/${name}.sld`, library(name, contents)],
  );
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  for (const [path, text] of await unicodeLibraries())
    writeFileSync(new URL(`../${path}`, import.meta.url), text);
