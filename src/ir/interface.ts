/** What a module offers to its host and asks of it, as plain data. */
import type { JsImport, JsSignature, Manifest } from "../abi/manifest.js";
import type { TypedExport, TypedImport } from "../abi/typed.js";

/** One clause of a procedure, by the names of its parameters. */
export interface Parameters {
  readonly required: readonly string[];
  readonly rest?: string;
}

export interface SchemeExport {
  readonly name: string;
  /** Present if it is known to be a procedure. */
  readonly clauses?: readonly Parameters[];
  /** Present if `define-js-export` defines it. */
  readonly signature?: JsSignature;
}

export interface ModuleInterface {
  readonly kind: "program" | "library";
  /** The variables that a library gives to JavaScript. One that has typed exports gives none. */
  readonly exports: readonly SchemeExport[];
  readonly typedExports: readonly TypedExport[];
  readonly typedImports: readonly TypedImport[];
  /** Whether it may import WASI. */
  readonly wasi: boolean;
  /** Absent if it has no JavaScript boundary. */
  readonly boundary?: Manifest["boundary"];
  readonly jsImports?: readonly JsImport[];
  /** Whether its top level may await. */
  readonly mayWait?: boolean;
}
