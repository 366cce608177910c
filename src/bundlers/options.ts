/** The options of the plugins. */
import { checkArguments, COMPILE_RULES, type CompileOptions } from "../driver/options.js";

const PASSED_ON = [
  "optimize",
  "includePaths",
  "features",
  "standard",
  "staticLoad",
  "debug",
  "strip",
  "maxHeap",
] as const;

/** As for `compile`, except that `includePaths` start from the project's root. */
export interface PluginOptions extends Pick<CompileOptions, (typeof PASSED_ON)[number]> {
  /** Writes the types of `shapes.sld` to `shapes.sld.d.ts`, where TypeScript looks for them. */
  readonly declarations?: boolean;
}

export function checkOptions(options: PluginOptions): void {
  const rules = Object.fromEntries(PASSED_ON.map((name) => [name, COMPILE_RULES[name]]));
  checkArguments("", options, { ...rules, declarations: COMPILE_RULES.strip });
}
