/**
 * ANF after closure conversion: no procedure has a free variable, `Allocate` stands for `Closures`, and
 * a direct call names a `Procedure` and passes just its parameters.
 */
import type { ClosureCode } from "../prims/literal.js";
import type { Procedure } from "./anf.js";

/** A way into a procedure for unknown calls. */
export interface Entry {
  readonly procedure: Procedure;
  /** How many arguments it needs, not counting those that go into a rest list. */
  readonly required: number;
  readonly rest: boolean;
  /** Its first parameter is the closure. */
  takesClosure: boolean;
}

export interface Code extends ClosureCode {
  readonly complaint: string;
  readonly entries: Entry[];
}

export interface ClosedProgram {
  readonly procedures: Procedure[];
  /** One for each lambda that is used as a value. */
  readonly codes: readonly Code[];
  readonly hooks: ReadonlyMap<string, Procedure>;
  readonly entries: ReadonlyMap<string, Procedure>;
}

export const entryFor = ({ entries }: Code, count: number): Entry | undefined =>
  entries.find(({ required, rest }) => (rest ? count >= required : count === required));
