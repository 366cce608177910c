/** What a module with a JavaScript boundary tells its host before it runs. */

/** The types of `define-js-export` that are one word. */
export const SIMPLE_TYPES = [
  "number",
  "integer",
  "bigint",
  "string",
  "boolean",
  "void",
  "bytes",
  "any",
] as const;

/**
 * A type of `define-js-export`. In a message a choice of `one-of` is its index, an object is an array of its
 * fields, a map is an array of its keys and values in turn, and what is absent is undefined.
 */
export type JsType =
  | { readonly kind: (typeof SIMPLE_TYPES)[number] }
  | { readonly kind: "one-of"; readonly names: readonly string[] }
  | { readonly kind: "list-of" | "vector-of" | "optional" | "promise"; readonly of: JsType }
  | { readonly kind: "object"; readonly fields: readonly Named[] }
  | { readonly kind: "map-of"; readonly key: JsType; readonly value: JsType }
  | ({ readonly kind: "function" } & JsSignature)
  /** Record types that differ have different numbers. */
  | { readonly kind: "record"; readonly name: string; readonly number: number };

export type Named = readonly [name: string, type: JsType];

export interface JsSignature {
  readonly params: readonly Named[];
  readonly result: JsType;
}

/** An import set of the form `(js "specifier" name ...)`. */
export interface JsImport {
  /** A relative one starts from the module's own folder. */
  readonly specifier: string;
  readonly names: readonly string[];
  /** The source that holds it, as a relative specifier. Packages are sought from there. */
  readonly importer: string;
  readonly line: number;
  readonly column: number;
}

export interface Manifest {
  /**
   * - `scalar`: a library whose exports take and give only numbers, strings and booleans, and that needs
   *   nothing else of its host. It makes no requests and has no handles. Its procedures are numbered as in
   *   `signatures`.
   * - `values`: any value may cross.
   * - `javascript`: it also uses `(schwa js)`, and wants each `COPY` and `CALLBACK` marked.
   */
  readonly boundary: "scalar" | "values" | "javascript";
  readonly imports: readonly JsImport[];
  /** The exports that `define-js-export` defines, by their names. */
  readonly signatures: readonly (readonly [name: string, signature: JsSignature])[];
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);
