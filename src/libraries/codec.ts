/** The prebuilt form of the standard libraries: JSON for each definition and macro, and an index to them. */
import { assertNever } from "../base/assert.js";
import {
  char,
  EOF,
  list,
  NULL,
  string,
  symbol,
  UNSPECIFIED,
  vector,
  type Datum,
  type Real,
} from "../base/datum.js";
import type { Binding, Clause, Core, Variable } from "../ir/core.js";
import type { PrimName } from "../prims/table.js";

export const INDEX_ASSET = "libraries.json";
export const ENTRIES_ASSET = "libraries.bin";

/** A variable by its number, a macro by its entry's number in a list, or a core form or primitive by name. */
export type MeaningCode = number | [number] | string;

export interface Index {
  /** The variables, in the order of initialization. The number of a variable is that of its entry. */
  readonly variables: readonly string[];
  /** The numbers of the variables that are assigned. */
  readonly assigned: readonly number[];
  /** Where each entry starts in `ENTRIES_ASSET`, and where the last ends. */
  readonly offsets: readonly number[];
  readonly libraries: Readonly<Record<string, readonly [string, MeaningCode][]>>;
}

/** A macro's rules, frozen. */
export interface MacroCode {
  readonly form: DatumCode;
  readonly identifiers: readonly [key: string, text: string, meaning: MeaningCode | null][];
}

export interface DefinitionCode {
  readonly locals: readonly string[];
  readonly value: CoreCode;
}

export type DatumCode = boolean | number | string | { [kind: string]: unknown };

export function encodeDatum(datum: Datum): DatumCode {
  if (typeof datum === "boolean") return datum;
  if (typeof datum === "number") return { flonum: Object.is(datum, -0) ? "-0" : String(datum) };
  if (typeof datum === "bigint")
    return Number.isSafeInteger(Number(datum)) ? Number(datum) : { integer: `${datum}` };
  switch (datum.kind) {
    case "symbol":
      return datum.name;
    case "ratio":
      return { ratio: [`${datum.numerator}`, `${datum.denominator}`] };
    case "complex":
      return { complex: [datum.real, datum.imaginary].map(encodeDatum) };
    case "char":
      return { char: datum.code };
    case "string":
      return { string: datum.text };
    case "vector":
      return { vector: datum.items.map(encodeDatum) };
    case "bytevector":
      return { bytes: btoa(Array.from(datum.bytes, (byte) => String.fromCharCode(byte)).join("")) };
    case "pair": {
      const items: DatumCode[] = [];
      let rest: Datum = datum;
      for (; typeof rest === "object" && rest.kind === "pair"; rest = rest.cdr)
        items.push(encodeDatum(rest.car));
      return rest === NULL ? { list: items } : { list: items, tail: encodeDatum(rest) };
    }
    default:
      return { special: datum.kind };
  }
}

export function decodeDatum(code: DatumCode): Datum {
  if (typeof code === "boolean") return code;
  if (typeof code === "number") return BigInt(code);
  if (typeof code === "string") return symbol(code);
  const [[kind, content]] = Object.entries(code);
  const items = (): Datum[] => (content as DatumCode[]).map(decodeDatum);
  switch (kind) {
    case "flonum":
      return Number(content);
    case "integer":
      return BigInt(content as string);
    case "ratio": {
      const [numerator, denominator] = (content as string[]).map(BigInt);
      return { kind, numerator, denominator };
    }
    case "complex": {
      const [real, imaginary] = items() as Real[];
      return { kind, real, imaginary };
    }
    case "char":
      return char(content as number);
    case "string":
      return string(content as string);
    case "vector":
      return vector(items());
    case "bytes": {
      const text = atob(content as string);
      return { kind: "bytevector", bytes: new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)) };
    }
    case "list":
      return list(items(), "tail" in code ? decodeDatum(code.tail as DatumCode) : NULL);
    default:
      return content === "null" ? NULL : content === "unspecified" ? UNSPECIFIED : EOF;
  }
}

/** A variable of the libraries is its number, and a local variable is the complement of its own. */
type VariableCode = number;
type ClauseCode = [params: VariableCode[], rest: VariableCode | null, body: CoreCode];
type BindingCode = [variable: VariableCode | null, value: CoreCode];
type CoreCode =
  | VariableCode
  | ["const", DatumCode]
  | ["set", VariableCode, CoreCode]
  | ["if" | "begin" | "call", CoreCode[]]
  | ["lambda", ClauseCode[]]
  | ["prim", string, CoreCode[]]
  | ["letrec" | "letrec*", BindingCode[], CoreCode];

export function encodeDefinition(value: Core, numbers: ReadonlyMap<Variable, number>): DefinitionCode {
  const locals = new Map<Variable, number>();
  const variable = (v: Variable): VariableCode => {
    if (!numbers.has(v) && !locals.has(v)) locals.set(v, ~locals.size);
    return numbers.get(v) ?? locals.get(v) ?? 0;
  };
  const optional = (v: Variable | undefined): VariableCode | null => (v === undefined ? null : variable(v));
  const clause = ({ params, rest, body }: Clause): ClauseCode => [
    params.map(variable),
    optional(rest),
    encode(body),
  ];
  const binding = ({ variable, value }: Binding): BindingCode => [optional(variable), encode(value)];
  const encode = (core: Core): CoreCode => {
    switch (core.kind) {
      case "const":
        return ["const", encodeDatum(core.value)];
      case "ref":
        return variable(core.variable);
      case "unbound":
        throw new Error(`a library refers to the unbound ${core.name}`);
      case "set":
        return ["set", variable(core.variable), encode(core.value)];
      case "if":
        return ["if", [core.test, core.ifTrue, core.ifFalse].map(encode)];
      case "lambda":
        return ["lambda", core.clauses.map(clause)];
      case "begin":
        return ["begin", core.body.map(encode)];
      case "call":
        return ["call", [core.callee, ...core.args].map(encode)];
      case "prim":
        return ["prim", core.name, core.args.map(encode)];
      case "letrec":
      case "letrec*":
        return [core.kind, core.bindings.map(binding), encode(core.body)];
      default:
        return assertNever(core);
    }
  };
  const code = encode(value);
  return { locals: [...locals.keys()].map(({ name }) => name), value: code };
}

export function decodeDefinition(definition: DefinitionCode, global: (number: number) => Variable): Core {
  const span = undefined;
  const locals = definition.locals.map((name) => ({ name }));
  const variable = (code: VariableCode): Variable => (code < 0 ? locals[~code] : global(code));
  const optional = (code: VariableCode | null): Variable | undefined =>
    code === null ? undefined : variable(code);
  const clause = ([params, rest, body]: ClauseCode): Clause => ({
    params: params.map(variable),
    rest: optional(rest),
    body: decode(body),
  });
  const decode = (code: CoreCode): Core => {
    if (typeof code === "number") return { kind: "ref", variable: variable(code), span };
    switch (code[0]) {
      case "const":
        return { kind: "const", value: decodeDatum(code[1]), span };
      case "set":
        return { kind: "set", variable: variable(code[1]), value: decode(code[2]), span };
      case "if": {
        const [test, ifTrue, ifFalse] = code[1].map(decode);
        return { kind: "if", test, ifTrue, ifFalse, span };
      }
      case "lambda":
        return { kind: "lambda", clauses: code[1].map(clause), span };
      case "begin":
        return { kind: "begin", body: code[1].map(decode), span };
      case "call": {
        const [callee, ...args] = code[1].map(decode);
        return { kind: "call", callee, args, span };
      }
      case "prim":
        return { kind: "prim", name: code[1] as PrimName, args: code[2].map(decode), span };
      case "letrec":
      case "letrec*": {
        const bindings = code[1].map(([v, value]) => ({ variable: optional(v), value: decode(value) }));
        return { kind: code[0], bindings, body: decode(code[2]), span };
      }
    }
  };
  return decode(definition.value);
}
