/** Writes the ES module that loads a compiled module. */
import { memo } from "../../base/maps.js";
import type { ModuleInterface } from "../../ir/interface.js";
import { asKey, exportList, lines, namesOf, NOTICE, quote } from "./names.js";

export interface ModuleOptions {
  /** A JavaScript expression for the module: anything that `instantiate` takes, such as a `URL`. */
  readonly wasm: string;
  /** Where to import the host from, which is `schwa/host` by default, or a script that defines `host`. */
  readonly host?: string | { readonly script: string };
  /** Writes no top-level `await`. Then `wasm` must give the bytes themselves. */
  readonly sync?: boolean;
  /** What to import in place of some specifiers of `(js "specifier" ...)`. */
  readonly paths?: ReadonlyMap<string, string>;
}

/** The import declarations, and the text of the host's options that pass on what they import. */
function importsOf(
  { typedImports, jsImports = [] }: ModuleInterface,
  paths: ModuleOptions["paths"],
): [string[], string] {
  const declarations: string[] = [];
  const table = (entries: readonly (readonly [string, string])[]): string =>
    `{ ${entries.map(([key, value]) => `[${quote(key)}]: ${value}`).join(", ")} }`;

  const imports = [...new Set(typedImports.map((row) => row.module))].map((source, i) => {
    declarations.push(`import * as imports${i} from ${quote(source)};`);
    return [source, `imports${i}`] as const;
  });

  // Each export is named, so that a bundler keeps only those, and reports one that is missing.
  const wanted = new Map<string, Set<string>>();
  for (const { specifier, names } of jsImports) {
    const all = memo(wanted, specifier, () => new Set());
    for (const name of names) all.add(name);
  }
  const modules = [...wanted].map(([specifier, names], i) => {
    const locals = [...names].map((name, j) => [name, `module${i}_${j}`] as const);
    const list = locals.map(([name, local]) => `${asKey(name)} as ${local}`).join(", ");
    declarations.push(`import ${list && `{ ${list} } from `}${quote(paths?.get(specifier) ?? specifier)};`);
    return [specifier, table(locals)] as const;
  });

  const options = Object.entries({ imports, modules }).flatMap(([name, entries]) =>
    entries.length === 0 ? [] : `${name}: ${table(entries)}`,
  );
  return [declarations, options.length === 0 ? "{}" : `{ ${options.join(", ")} }`];
}

/** A program runs when it is imported. The modules that typed imports name are imported as ES modules. */
export function javascriptModule(
  module: ModuleInterface,
  { wasm, host = "schwa/host", sync = false, paths }: ModuleOptions,
): string {
  const [imports, options] = importsOf(module, paths);
  // The script for a program is told where it is, so that it can tell whether Node was started with it.
  const place = typeof host === "string" ? [] : ["import.meta.url"];
  const [stem, ...args] =
    module.kind === "program"
      ? ["run", wasm, options, ...place]
      : module.boundary === "scalar"
        ? ["instantiateScalar", wasm]
        : ["instantiate", wasm, options];
  const start = sync ? `${stem}Sync` : stem;
  const started = `${sync ? "" : "await "}${start}(${args.join(", ")})`;
  const names = namesOf(module);
  const [needed, ...body] =
    module.kind === "program"
      ? [start, `export const status = ${started};`]
      : [
          `${start}, SchemeError`,
          `const { exports: library } = ${started};`,
          ...names.map((name, i) => `const $${i} = library[${quote(name)}];`),
          ...exportList(names),
        ];
  const hosting =
    typeof host === "string"
      ? [`import { ${needed} } from ${quote(host)};`]
      : [host.script, `const { ${needed} } = host;`];
  return lines([NOTICE, ...imports, ...hosting, ...body]);
}
