/** The names of libraries, their versions, and the files in which they are sought. */
import { list, NULL, type Datum } from "../base/datum.js";
import { writeDatum } from "../base/write.js";
import type { Context } from "../expander/context.js";
import { quoted } from "../expander/syntax/show.js";
import { toDatum, type Syntax } from "../expander/syntax/syntax.js";

export interface LibraryName {
  /** As written but without a version, such as `(scheme base)`. */
  readonly key: string;
  readonly parts: readonly string[];
  /** R6RS lets a name end in a list: its version, or in an import the versions that will do. */
  readonly version?: Datum | undefined;
  readonly syntax: Syntax;
}

/** No name is longer, and a walk along a circular list stops here. */
const MAX_PARTS = 100;

/** In the order in which they are tried. */
const EXTENSIONS = [".schwa.sls", ".sld", ".sls", ".ss", ".scm"];

const textOf = (datum: Datum): string | undefined =>
  typeof datum === "object" && datum.kind === "symbol" ? datum.name : undefined;

const isNatural = (datum: Datum): datum is bigint => typeof datum === "bigint" && datum >= 0;

function elementsOf(datum: Datum): Datum[] | undefined {
  const items: Datum[] = [];
  let rest = datum;
  for (; typeof rest === "object" && rest.kind === "pair" && items.length < MAX_PARTS; rest = rest.cdr)
    items.push(rest.car);
  return rest === NULL ? items : undefined;
}

/** The name that a datum spells, if it does. */
export function asLibraryName(datum: Datum, syntax: Syntax): LibraryName | undefined {
  const items = elementsOf(datum) ?? [];
  const version = items.length > 1 && elementsOf(items[items.length - 1]) ? items.pop() : undefined;
  const parts = items.flatMap((item) => (isNatural(item) ? `${item}` : (textOf(item) ?? [])));
  if (parts.length === 0 || parts.length < items.length) return undefined;
  return { key: writeDatum(list(items)), parts, syntax, ...(version !== undefined && { version }) };
}

export function libraryName(cx: Context, syntax: Syntax): LibraryName {
  return (
    asLibraryName(toDatum(syntax.node), syntax) ??
    cx.fail("malformed-library-name", syntax, `${quoted(syntax)} is not a library name`, {
      hint: "a library name is a list of identifiers and natural numbers, such as (scheme base) or (srfi 1)",
    })
  );
}

/** For one of SRFI 97's names, such as `(srfi :1 lists)`, the name that R7RS has: `(srfi 1)`. */
export function srfiNameOf({ parts, syntax }: LibraryName): LibraryName | undefined {
  const number = parts[0] === "srfi" ? /^:(\d+)$/.exec(parts[1] ?? "")?.[1] : undefined;
  return number === undefined ? undefined : { key: `(srfi ${number})`, parts: ["srfi", number], syntax };
}

/** Relative to a folder of libraries. Windows has no colon in a file's name, so that may be escaped. */
export function filesFor({ parts }: LibraryName): string[] {
  const stem = parts.join("/");
  return [...new Set([stem, stem.replaceAll(":", "%3a")])].flatMap((each) =>
    EXTENSIONS.map((extension) => each + extension),
  );
}

/** Programs have the same extensions as some libraries, so such a file counts only if it seems to hold one. */
export const mayHoldLibrary = (path: string, text: () => string): boolean =>
  /\.sl[ds]$/.test(path) || /^\s*[([](define-)?library\s/m.test(text());

/** The numbers of a library's own version, if it is well formed. */
export function versionNumbers(version: Datum = NULL): bigint[] | undefined {
  const items = elementsOf(version);
  return items?.every(isNatural) ? items : undefined;
}

/** Whether a version is among those that an import asks for (R6RS 7.1), or nothing if that is malformed. */
export function matchesVersion(reference: Datum, version: readonly bigint[]): boolean | undefined {
  const combine = (
    datum: Datum,
    test: (operand: Datum) => boolean | undefined,
    otherwise: (items: Datum[]) => boolean | undefined,
  ): boolean | undefined => {
    const items = elementsOf(datum);
    const operator = items?.length ? textOf(items[0]) : undefined;
    if (items === undefined || !["and", "or", "not"].includes(operator ?? ""))
      return items && otherwise(items);
    const results = items.slice(1).map(test);
    if (results.includes(undefined) || (operator === "not" && results.length !== 1)) return undefined;
    return operator === "or" ? results.includes(true) : results.includes(false) === (operator === "not");
  };
  const part = (datum: Datum, number: bigint): boolean | undefined =>
    isNatural(datum)
      ? datum === number
      : combine(
          datum,
          (operand) => part(operand, number),
          ([operator, bound, ...more]) => {
            if (bound === undefined || !isNatural(bound) || more.length > 0) return undefined;
            return { ">=": number >= bound, "<=": number <= bound }[textOf(operator) ?? ""];
          },
        );
  return combine(
    reference,
    (operand) => matchesVersion(operand, version),
    (items) => {
      const results = items.map((item, i) => part(item, version[i] ?? 0n));
      return results.includes(undefined)
        ? undefined
        : items.length <= version.length && !results.includes(false);
    },
  );
}
