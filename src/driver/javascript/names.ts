/** How the names and the text of a Scheme program are spelled in the JavaScript that is written for it. */
import type { ModuleInterface } from "../../ir/interface.js";

/** The first line of each file. */
export const NOTICE = "// Written by Schwa. Change the Scheme source instead.";

/** A string literal in ASCII that is safe even inside a `<script>` element. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(
    /[^ -~]|</g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** A name as it can stand in a list of imports or exports, or as a key. */
export const asKey = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name));

export const lines = (items: readonly string[]): string => `${items.join("\n")}\n`;

/** `string->list` is `stringToList`, `even?` is `isEven` and `fill!` is `fill`. Odder names have none. */
export function camelCase(name: string): string | undefined {
  if (!/^[a-z]\w*(->?\w+)*[?!]?$/i.test(name)) return undefined;
  return (name.endsWith("?") ? `is-${name}` : name)
    .replace(/[?!]$/, "")
    .replaceAll("->", "-to-")
    .replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export const namesOf = ({ exports, typedExports }: ModuleInterface): string[] =>
  [...exports, ...typedExports].map(({ name }) => name);

/** Exports `$0`, `$1`… under their Scheme names and, where no other export has a claim, in camel case. */
export function exportList(names: readonly string[]): string[] {
  const claims = new Map<string | undefined, number>();
  for (const name of [...names, ...names.map(camelCase)]) claims.set(name, (claims.get(name) ?? 0) + 1);
  // `import()` would take a module that exports `then` for a promise, and call it.
  let thenAlias = "then_";
  while (claims.has(thenAlias)) thenAlias += "_";
  const spell = (name: string): string => (name === "then" ? thenAlias : asKey(name));
  const specifiers = names.flatMap((name, i) => {
    const alias = camelCase(name);
    const spellings = alias !== undefined && claims.get(alias) === 1 ? [name, alias] : [name];
    return spellings.map((spelling) => `  $${i} as ${spell(spelling)},`);
  });
  return ["export {", ...specifiers, ...(claims.has("SchemeError") ? [] : ["  SchemeError,"]), "};"];
}
