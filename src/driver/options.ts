/** The compiler's options and the values that they may take, for the command line and the JavaScript API alike. */
import { STANDARDS, type Standard } from "../base/standard.js";

export const STAGES = ["expanded", "anf", "closures", "machine", "wat", "passes"] as const;
export const LEVELS = [0, 2, "s"] as const;

export type Level = (typeof LEVELS)[number];

export interface CompileOptions {
  /** The name in diagnostics, and the place that includes and libraries are found from. */
  readonly filename?: string;
  readonly optimize?: Level;
  readonly includePaths?: readonly string[];
  readonly features?: readonly string[];
  readonly standard?: Standard;
  /** In a program without `import`, compiles in the files that top-level `(load "literal")` forms name. */
  readonly staticLoad?: boolean;
  /** Stops at a stage, and gives it as `listing`. */
  readonly emit?: (typeof STAGES)[number];
  readonly debug?: boolean;
  /** What the module's file will be called. Relative imports start there, and a source map adds `.map`. */
  readonly outputName?: string;
  readonly strip?: boolean;
  /** In bytes. */
  readonly maxHeap?: number;
  readonly gcStress?: boolean;
  /** Checks the compiler's own work between passes. */
  readonly verify?: boolean;
  readonly onProgress?: (pass: string) => void;
}

/** In bytes. The top is all that wasm32 can address. */
export const HEAP_RANGE = { min: 2 ** 20, max: 2 ** 32 };

type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === "string";
const areStrings = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
const isBoolean = (value: unknown): boolean => typeof value === "boolean";
const isFunction = (value: unknown): boolean => typeof value === "function";
const oneOf = (choices: readonly unknown[]): Rule => [
  `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`,
  (value) => choices.includes(value),
];
const BOOLEAN: Rule = ["a boolean", isBoolean];
const STRINGS: Rule = ["an array of strings", areStrings];

export const isHeapSize = (value: unknown): boolean =>
  typeof value === "number" && Number.isInteger(value) && value >= HEAP_RANGE.min && value <= HEAP_RANGE.max;

export const COMPILE_RULES: Record<keyof CompileOptions, Rule> = {
  filename: ["a string", isString],
  optimize: oneOf(LEVELS),
  includePaths: STRINGS,
  features: STRINGS,
  standard: oneOf(STANDARDS),
  staticLoad: BOOLEAN,
  emit: oneOf(STAGES),
  debug: BOOLEAN,
  outputName: ["a string", isString],
  strip: BOOLEAN,
  maxHeap: [`a number of bytes from ${HEAP_RANGE.min} to ${HEAP_RANGE.max}`, isHeapSize],
  gcStress: BOOLEAN,
  verify: BOOLEAN,
  onProgress: ["a function", isFunction],
};

export const READ_RULES = {
  filename: COMPILE_RULES.filename,
  standard: COMPILE_RULES.standard,
  foldCase: BOOLEAN,
};

/** Callers in JavaScript have no type checker, so a mistake gets a `TypeError` that names it. */
export function checkArguments(source: unknown, options: unknown, rules: Record<string, Rule>): void {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw new TypeError("source must be a string or a Uint8Array");
  }
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("options must be an object");
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`unknown option '${name}'; the options are ${Object.keys(rules).join(", ")}`);
    }
    const [wanted, holds] = rules[name];
    if (value !== undefined && !holds(value)) throw new TypeError(`option '${name}' must be ${wanted}`);
  }
}
