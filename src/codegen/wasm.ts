/** A thin layer over Binaryen: the runtime module, and instructions by the names that WAT gives them. */
import binaryen from "binaryen";
import { memo } from "../base/maps.js";

export type Expression = binaryen.ExpressionRef;
export type WasmType = binaryen.Type;
export type Module = binaryen.Module;

export const { i32: I32, i64: I64, f32: F32, f64: F64, none: NONE, auto: AUTO } = binaryen;
export const typeOfExpression = binaryen.getExpressionType;
export const tupleOf = binaryen.createType;

const { TailCall, BulkMemory, BulkMemoryOpt, MutableGlobals, SignExt, NontrappingFPToInt, SIMD128 } =
  binaryen.Features;
const FEATURES =
  TailCall | BulkMemory | BulkMemoryOpt | MutableGlobals | SignExt | NontrappingFPToInt | SIMD128;

export function readModule(bytes: Uint8Array): Module {
  const read = binaryen.readBinary as (bytes: Uint8Array, features: number) => Module;
  const module = read(bytes, FEATURES);
  module.setFeatures(FEATURES);
  return module;
}

/**
 * A block that gives no value. It is made empty and then filled, because Binaryen would search all of a
 * labeled block for branches, and would take the items of a long one on its own small stack.
 */
export function blockOf(module: Module, label: string | null, items: readonly Expression[]): Expression {
  const { Block } = binaryen as unknown as {
    Block: { appendChild(block: Expression, item: Expression): void; finalize(block: Expression): void };
  };
  const block = module.block(label, [], NONE);
  for (const item of items) Block.appendChild(block, item);
  if (label === null) Block.finalize(block);
  return block;
}

const OPPOSITES = new Map(
  [
    [binaryen.EqInt32, binaryen.NeInt32],
    [binaryen.LtSInt32, binaryen.GeSInt32],
    [binaryen.LeSInt32, binaryen.GtSInt32],
    [binaryen.LtUInt32, binaryen.GeUInt32],
    [binaryen.LeUInt32, binaryen.GtUInt32],
  ].flatMap(([a, b]): [number, number][] => [
    [a, b],
    [b, a],
  ]),
);

/** The opposite of a condition, for a branch. It adds an `i32.eqz` only if it must, and uses up the condition. */
export function negated(module: Module, condition: Expression): Expression {
  const { Unary, Binary } = binaryen as unknown as {
    Unary: Record<"getOp" | "getValue", (unary: Expression) => number>;
    Binary: { getOp(binary: Expression): number; setOp(binary: Expression, op: number): void };
  };
  const id = binaryen.getExpressionId(condition);
  if (id === binaryen.UnaryId && Unary.getOp(condition) === binaryen.EqZInt32)
    return Unary.getValue(condition);
  const opposite = id === binaryen.BinaryId ? OPPOSITES.get(Binary.getOp(condition)) : undefined;
  if (opposite === undefined) return module.i32.eqz(condition);
  Binary.setOp(condition, opposite);
  return condition;
}

export const functionNames = (module: Module): string[] =>
  Array.from(
    { length: module.getNumFunctions() },
    (_, i) => binaryen.getFunctionInfo(module.getFunctionByIndex(i)).name,
  );
/** Those that are not imported, in the order of the code section. */
export const definedFunctionNames = (module: Module): string[] =>
  functionNames(module).filter((name) => !binaryen.getFunctionInfo(module.getFunction(name)).module);
export const inlineUpTo = (size: number): void => binaryen.setAlwaysInlineMaxSize(size);
export const keepNames = (keep: boolean): void => binaryen.setDebugInfo(keep);

/** Gives a body to a function that the runtime imports. */
export function replaceFunction(
  module: Module,
  name: string,
  body: (args: Expression[], result: WasmType) => Expression,
): void {
  const { params, results } = binaryen.getFunctionInfo(module.getFunction(name));
  const args = binaryen.expandType(params).map((type, i) => module.local.get(i, type));
  module.removeFunction(name);
  module.addFunction(name, params, results, [], body(args, results));
}

/** Puts functions in a table, from an index on, and makes it just long enough. */
export function fillTable(module: Module, table: string, first: number, functions: readonly string[]): void {
  const { Table } = binaryen as unknown as {
    Table: Record<"setInitial" | "setMax", (table: number, size: number) => void>;
  };
  Table.setInitial(module.getTable(table), first + functions.length);
  Table.setMax(module.getTable(table), first + functions.length);
  // Binaryen passes the names on its own small stack.
  for (let start = 0; start < functions.length; start += 1000) {
    module.addActiveElementSegment(
      table,
      `${table} ${start}`,
      functions.slice(start, start + 1000),
      module.i32.const(first + start),
    );
  }
}

type Builder = (...operands: number[]) => Expression;

/** A module, with what it takes to look things up in it quickly. */
export class Wasm {
  private readonly builders = new Map<string, Builder>();
  private readonly results = new Map<string, WasmType>();

  constructor(readonly module: Module) {}

  /** Loads and stores take an offset and an alignment ahead of their operands. */
  instruction(name: string): Builder {
    return memo(this.builders, name, () => {
      // Binaryen spells `i32.trunc_sat_f64_s` as `i32.trunc_s_sat.f64`, and `i64.extend_i32_u` as `i64.extend_u`.
      const path = name
        .replace(/\.(trunc|convert)(_sat)?_(...)_([su])$/, ".$1_$4$2.$3")
        .replace(/_[if](32|64)(?=(_[su])?$)/, "");
      const builder = path
        .split(".")
        .reduce<unknown>((owner, key) => (owner as Record<string, unknown> | undefined)?.[key], this.module);
      if (typeof builder !== "function") throw new Error(`unknown instruction ${name}`);
      return builder as Builder;
    });
  }

  /** The result type of a function that is already in the module. */
  resultOf(name: string): WasmType {
    return memo(this.results, name, () => {
      const found = this.module.getFunction(name);
      if (!found) throw new Error(`unknown function ${name}`);
      return binaryen.getFunctionInfo(found).results;
    });
  }

  /** The typings ask for two halves, but Binaryen wants one bigint. */
  i64(value: bigint): Expression {
    return (this.module.i64.const as unknown as (value: bigint) => Expression)(BigInt.asIntN(64, value));
  }

  globalType(name: string): WasmType {
    return memo(
      this.results,
      `global ${name}`,
      () => binaryen.getGlobalInfo(this.module.getGlobal(name)).type,
    );
  }

  /** Gives a value to a global that the runtime imports from the program. */
  define(name: string, value: number): void {
    this.module.removeGlobal(name);
    this.module.addGlobal(name, I32, false, this.module.i32.const(value | 0));
  }
}
