/** Every primitive, by name. */
import { present } from "../base/assert.js";
import { ARRAYS } from "./arrays.js";
import { BIGNUMS } from "./bignum.js";
import { BITWISE } from "./bitwise.js";
import { ELEMENTS } from "./elements.js";
import { FLONUM_PARTS } from "./flonum-parts.js";
import { FLONUMS } from "./flonums.js";
import { GENERIC } from "./generic.js";
import { HASHING } from "./hashing.js";
import { HOST } from "./host.js";
import { INHERITANCE } from "./inheritance.js";
import { INTEGERS } from "./integers.js";
import { OBJECTS } from "./objects.js";
import { PACKED } from "./packed.js";
import type { Row } from "./primitive.js";
import { RANDOM } from "./random.js";
import { LOWERED, RUNTIME } from "./runtime.js";
import { TESTS } from "./tests.js";
import { UNBOXED } from "./unboxed.js";
import { WASI } from "./wasi.js";

const ROWS = [
  ...TESTS,
  ...OBJECTS,
  ...INHERITANCE,
  ...PACKED,
  ...ARRAYS,
  ...ELEMENTS,
  ...INTEGERS,
  ...BIGNUMS,
  ...BITWISE,
  ...FLONUMS,
  ...FLONUM_PARTS,
  ...GENERIC,
  ...UNBOXED,
  ...HASHING,
  ...RANDOM,
  ...RUNTIME,
  ...WASI,
  ...HOST,
  ...LOWERED,
];

export type PrimName = (typeof ROWS)[number]["name"];
export type Primitive = Row<PrimName, PrimName>;

export const PRIMITIVES: readonly Primitive[] = ROWS;

const BY_NAME = new Map<string, Primitive>(PRIMITIVES.map((row) => [row.name, row]));

export const primitiveNamed = (name: PrimName): Primitive => present(BY_NAME.get(name), `primitive ${name}`);

export const primitiveNames = (): PrimName[] => PRIMITIVES.map(({ name }) => name);

/** What the expander needs to check a use. */
export function findPrimitive(
  name: string,
): { name: PrimName; minArgs: number; maxArgs: number } | undefined {
  const row = BY_NAME.get(name);
  return (
    row && {
      name: row.name,
      minArgs: row.params.length,
      maxArgs: row.variadic ? Infinity : row.params.length,
    }
  );
}
