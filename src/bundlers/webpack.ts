/** `schwa/webpack`: a loader that lets a webpack project import Scheme files. */
import { existsSync } from "node:fs";
import type { LoaderContext } from "webpack";
import { javascriptModule } from "../driver/javascript/module.js";
import { checkOptions, type PluginOptions } from "./options.js";
import { compileFile, inlined, render } from "./scheme-file.js";

export type { PluginOptions };

/** A source need not be UTF-8, so webpack is not to decode it. */
export const raw = true;

/** It has no stack: the mistake is not in JavaScript. */
const problem = (text: string): Error => Object.assign(new Error(text), { stack: "" });

export default async function load(this: LoaderContext<PluginOptions>): Promise<string> {
  const options = this.getOptions();
  checkOptions(options);
  const { result, diagnostics, files } = await compileFile(this.resourcePath, this.rootContext, options);
  for (const file of files) {
    if (existsSync(file)) this.addDependency(file);
    else this.addMissingDependency(file);
  }
  if (result === undefined) throw problem(render(diagnostics));
  if (diagnostics.length > 0) this.emitWarning(problem(render(diagnostics)));
  return javascriptModule(result.interface, inlined(result));
}
