/** Finds and loads the ES modules that a program imports, as Node would for an ES module in its place. */
import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";
import { isRelative, type JsImport } from "../abi/manifest.js";
import { importAt } from "../host/link.js";
import { ModuleError } from "../host/module.js";

/** The URL of an import of the module, or the source, at the path `from`. */
function locate({ specifier, importer }: JsImport, from: string): string {
  const base = pathToFileURL(from);
  // A module that has been moved away from its sources has only the packages around it.
  const source = new URL(importer, base);
  const url = resolve(specifier, (isRelative(specifier) || !existsSync(source) ? base : source).href);
  if (url.startsWith("file:") && !existsSync(new URL(url)))
    throw new Error(`there is no file ${fileURLToPath(url)}`);
  return url;
}

function complaintOf(wanted: JsImport, error: unknown): string {
  const { code, message = String(error) } = Object(error) as NodeJS.ErrnoException;
  const [, name] = /^Cannot find package '(.*?)'/.exec(message) ?? [];
  const isOwn = code === "ERR_MODULE_NOT_FOUND" && name !== undefined && wanted.specifier.startsWith(name);
  const reason = isOwn
    ? `there is no such package; install it with 'npm install ${name}'`
    : message.split("\n")[0];
  return `${importAt(wanted)} fails: ${reason}`;
}

/** Says what is wrong with each import that Node cannot find. */
export function missingImports(imports: readonly JsImport[], from: string): string[] {
  return imports.flatMap((wanted) => {
    try {
      locate(wanted, from);
      return [];
    } catch (error) {
      return [complaintOf(wanted, error)];
    }
  });
}

/** Gives the option `modules` of a host. */
export async function importAll(imports: readonly JsImport[], from: string): Promise<Record<string, object>> {
  const modules = new Map<string, object>();
  for (const wanted of imports) {
    try {
      // A module that exports `then` would be taken for a promise, so it comes inside another.
      const wrapper = `export * as module from ${JSON.stringify(locate(wanted, from))};`;
      const { module } = (await import(`data:text/javascript,${encodeURIComponent(wrapper)}`)) as {
        module: object;
      };
      modules.set(wanted.specifier, module);
    } catch (error) {
      throw new ModuleError(complaintOf(wanted, error));
    }
  }
  return Object.fromEntries(modules);
}
