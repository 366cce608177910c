/** The constants of the middle end: Scheme data, and the things that only the compiler makes. */
import type { Datum } from "../base/datum.js";

export type Literal = Datum | RecordType | Global | ClosureCode;

/** A record type that is made just once, and so can be static data. `src/lower/record-types.ts` finds them. */
export interface RecordType {
  readonly kind: "record-type";
  readonly name: Datum;
  readonly fieldNames: Datum;
  /** Those of its ancestors included. */
  readonly fieldCount: number;
  /** Only an extensible type has one. `src/abi/objects.ts` says what the details are. */
  readonly extension: { readonly parent: RecordType | undefined; readonly details: Datum } | undefined;
  /** Of itself and its static descendants, those that the program may make records of. */
  readonly family: RecordType[];
  /** Its fields may be written by code that does not name it. */
  shared?: boolean;
}

/** A type's ancestors from the root down, and then the type itself. */
export function lineageOf(type: RecordType): RecordType[] {
  const lineage: RecordType[] = [];
  for (let next: RecordType | undefined = type; next; next = next.extension?.parent) lineage.push(next);
  return lineage.reverse();
}

/** The slot of a top-level variable: the first operand of `%global-ref` and `%global-set!`. */
export interface Global {
  readonly kind: "global";
  readonly name: string;
  /** False when it is set once, by its definition, before anything reads it. */
  readonly mutable: boolean;
}

/** What the closures of one `lambda` share. As a constant, the one closure of a closed `lambda`. */
export interface ClosureCode {
  readonly kind: "code";
  readonly name: string | undefined;
  readonly slotCount: number;
}

/** `eq?` on constants, or undefined when that depends on how numbers are boxed. */
export function identical(a: Literal, b: Literal): boolean | undefined {
  if (typeof a === "boolean" || typeof b === "boolean") return a === b;
  if (typeof a !== typeof b) return false;
  if (typeof a !== "object" || typeof b !== "object") return Object.is(a, b);
  if (a.kind !== b.kind) return false;
  switch (a.kind) {
    case "symbol":
      return a.name === (b as typeof a).name;
    case "char":
      return a.code === (b as typeof a).code;
    case "null":
    case "eof":
    case "unspecified":
    case "unassigned":
      return true;
    case "ratio":
    case "complex":
      return undefined;
    default:
      return a === b;
  }
}
