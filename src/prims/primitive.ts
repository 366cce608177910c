/** What a row of the table of primitives says. No primitive checks its operands unless it is `generic`. */
import type { Literal } from "./literal.js";
import { T, type Type } from "./types.js";

/**
 * How a value is held in wasm: tagged, a fixnum or a character without its tag, a boolean as 0 or 1, an exact integer
 * in an `i64`, or a flonum in an `f64`. The code generator converts between them.
 */
export type Representation = "value" | "int" | "char" | "bool" | "wide" | "float";

/** A `pure` call may be moved or dropped, a `read` dropped, and a `write` neither. */
export type Effect = "pure" | "read" | "write";

export type Relation = "=" | "<" | "<=" | ">" | ">=";

/** The places that hold Scheme values. `field` is named with its record type, and `record` is any field without one. */
export type Part = "car" | "cdr" | "global" | "box" | "weak box" | "vector" | "values" | "field" | "record";

/** What a primitive does with the Scheme values in objects. Flow analysis follows values by this alone. */
export type HeapUse =
  /** It gives what this part of its first operand holds. */
  | { readonly loads: Part }
  /** It puts its last operand there. */
  | { readonly stores: Part }
  /** It copies elements of its third operand to its first. */
  | { readonly copies: "vector" }
  | { readonly measures: "vector" | "values" }
  | {
      readonly makes:
        "pair" | "box" | "weak box" | "vector" | "filled vector" | "values" | "record" | "blank record";
    }
  /** It gives a list that the compiler made, of elements of this type. */
  | { readonly lists: Type }
  /** It writes only raw data or the runtime's own state, which Scheme cannot read back as a value. */
  | "raw";

/** `Name` is its own, and `Other` those of the primitives that it speaks of. `table.ts` collects both. */
export interface Row<Name extends string, Other extends string = never> {
  readonly name: Name;
  readonly params: readonly Representation[];
  /** Whether any number of tagged values may follow `params`. */
  readonly variadic?: boolean;
  readonly result: Representation | "none";
  readonly type: Type;
  readonly effect: Effect;

  /** A folded WAT expression over the operands `$0`, `$1`…; see `src/codegen/template.ts`. */
  readonly code?: string;
  /** In place of `code`: it allocates an object of its operands, after this header and length if given. */
  readonly builds?: { readonly tag: number; readonly header?: number; readonly length?: boolean };
  /** In place of `code`: it is arithmetic on any numbers, and its first operand names the caller. */
  readonly generic?: Generic<Other>;

  /** Computes the result from constant operands, or declines and leaves it to run time. */
  readonly fold?: (...operands: Literal[]) => Literal | undefined;
  /** A closer type than `type`, from the types of the operands. */
  readonly infer?: (...operands: Type[]) => Type;
  /** It tells whether its operand is of these kinds. */
  readonly tests?: number;
  /** It tells whether this holds between its two numbers. */
  readonly compares?: Relation;
  /** It reads this operand of the primitive that built its first operand. */
  readonly selects?: { readonly from: Other; readonly operand: number };

  readonly heap?: HeapUse;
  /** The operand that needs the write barrier, if it may be a pointer. */
  readonly remembers?: number;
  /** The most that `code` takes from the nursery without asking whether there is room. */
  readonly bytes?: number;
  /** It allocates any amount, where there is room, and may ask for a collection at the next poll. */
  readonly allocates?: boolean;
  /** It may unwind the stack, and then the program goes on from the saved frames. */
  readonly suspends?: boolean;
}

export interface Generic<Name extends string> {
  /** The export of `(schwa internal hooks)` that handles every case. */
  readonly hook: string;
  /** The primitives that handle the cases done inline. */
  readonly fixnum?: Name;
  readonly wide?: Name;
  readonly flonum?: Name;
  /** The second operand must not be an exact zero. */
  readonly divides?: boolean;
  /** Its result is often much smaller than its first operand, which is then worth computing in an `i64`. */
  readonly narrows?: boolean;
}

type Defaulted = "result" | "type" | "effect";

/** A row that writes must say what, so that no store is forgotten. */
type SaysWhatItWrites =
  { readonly heap: HeapUse } | { readonly result?: Representation; readonly effect?: "pure" | "read" };

export function primitive<Name extends string, Other extends string = never>(
  row: Omit<Row<Name, Other>, Defaulted> & Partial<Pick<Row<Name, Other>, Defaulted>> & SaysWhatItWrites,
): Row<Name, NoInfer<Other>> {
  const { result = "value", effect = result === "none" ? "write" : "pure" } = row;
  const implied = {
    value: T.ANY,
    int: T.FIXNUM,
    char: T.CHAR,
    bool: T.BOOLEAN,
    wide: T.INTEGER,
    float: T.FLONUM,
    none: T.UNSPECIFIED,
  };
  return { ...row, result, effect, type: row.type ?? implied[result] };
}
