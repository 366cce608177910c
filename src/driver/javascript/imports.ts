/** Makes the imports of ES modules start from the folder of the module that is being built. */
import { isRelative } from "../../abi/manifest.js";
import type { Files } from "../../base/files.js";
import type { ModuleInterface } from "../../ir/interface.js";

/** `output` is the module's path, or that of its source if it has no other. */
export function withImportsFrom(output: string, module: ModuleInterface, files: Files): ModuleInterface {
  if (module.jsImports === undefined) return module;
  const jsImports = module.jsImports.map((wanted) => {
    const path = (files.pathFrom?.(output, wanted.importer) ?? wanted.importer).replace(
      /[%#?]/g,
      encodeURIComponent,
    );
    const importer = isRelative(path) ? path : `./${path}`;
    const beside = importer.replace(/[^/]*$/, "") + wanted.specifier.replace(/^\.\//, "");
    return {
      ...wanted,
      importer,
      specifier: isRelative(wanted.specifier) ? beside.replace(/^\.\/(?=\.\.\/)/, "") : wanted.specifier,
    };
  });
  return { ...module, jsImports };
}
