/** The options of `run` and `instantiate`. */
import type { Extras } from "./link.js";
import { consoleStream, inputStream, outputStream, type Sink } from "./streams.js";
import type { Folder, System } from "./system.js";

export interface HostOptions extends Extras {
  /** The first element of `(command-line)`. */
  readonly name?: string;
  /** The rest of `(command-line)`. */
  readonly args?: readonly string[];
  /** Empty by default. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Empty by default. */
  readonly stdin?: string | Uint8Array;
  /** By default, lines go to `console.log`. */
  readonly stdout?: Sink;
  /** By default, lines go to `console.error`. */
  readonly stderr?: Sink;
  /** The only files within the program's reach, by the name that it knows each folder by. */
  readonly folders?: Readonly<Record<string, Folder>>;
}

export function systemOf(options: HostOptions): System {
  const { name = "program", args = [], env = {}, stdin = "", stdout, stderr, folders = {} } = options;
  return {
    argv: [name, ...args],
    env,
    stdio: [
      inputStream(stdin),
      stdout ? outputStream(stdout) : consoleStream((line) => console.log("%s", line)),
      stderr ? outputStream(stderr) : consoleStream((line) => console.error("%s", line)),
    ],
    folders: Object.entries(folders),
  };
}

/** WASI ends each argument and variable with a NUL, so none may hold one. */
const isText = (value: unknown): boolean => typeof value === "string" && !value.includes("\0");
const isFunction = (value: unknown): boolean => typeof value === "function";
const isRecordOf = (value: unknown, holds: (value: unknown) => boolean): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value) && Object.values(value).every(holds);

type Rule = [wanted: string, holds: (value: unknown) => boolean];

const OBJECTS: Rule = ["an object of objects", (value) => isRecordOf(value, (v) => Object(v) === v)];

const OPTION_TYPES: Record<keyof HostOptions, Rule> = {
  name: ["a string without NUL", isText],
  args: ["an array of strings without NUL", (value) => Array.isArray(value) && value.every(isText)],
  env: [
    "an object of strings without NUL",
    (value) => isRecordOf(value, (v) => v === undefined || isText(v)),
  ],
  stdin: ["a string or a Uint8Array", (value) => typeof value === "string" || value instanceof Uint8Array],
  stdout: ["a function", isFunction],
  stderr: ["a function", isFunction],
  folders: [
    "an object of folders",
    (value) => isRecordOf(value, (v) => isFunction((v as Folder | null)?.open)),
  ],
  imports: OBJECTS,
  modules: OBJECTS,
  globals: ["an object", (value) => Object(value) === value],
};

/** Throws a `TypeError` for an option that is unknown or of the wrong type. */
export function checkOptions(options: HostOptions): void {
  if (!isRecordOf(options, () => true)) throw new TypeError("options must be an object");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTION_TYPES, name)) {
      throw new TypeError(
        `unknown option '${name}'; the options are ${Object.keys(OPTION_TYPES).join(", ")}`,
      );
    }
    const [wanted, holds] = OPTION_TYPES[name as keyof HostOptions];
    if (value !== undefined && !holds(value)) throw new TypeError(`option '${name}' must be ${wanted}`);
  }
}
