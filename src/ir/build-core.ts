/** Shorthands for making nodes of the core language. */
import { UNSPECIFIED, type Datum } from "../base/datum.js";
import type { Span } from "../base/span.js";
import type { PrimName } from "../prims/table.js";
import type { Core, Variable } from "./core.js";

export const constant = (value: Datum, span: Span | undefined): Core => ({ kind: "const", value, span });
export const unspecified = (span: Span | undefined): Core => constant(UNSPECIFIED, span);
export const reference = (variable: Variable, span: Span | undefined): Core => ({
  kind: "ref",
  variable,
  span,
});
export const prim = (name: PrimName, args: Core[], span: Span | undefined): Core => ({
  kind: "prim",
  name,
  args,
  span,
});

export const sequence = (body: Core[], span: Span | undefined): Core =>
  body.length === 1 ? body[0] : { kind: "begin", body, span };

export const procedure = (params: Variable[], body: Core, span: Span | undefined, rest?: Variable): Core => ({
  kind: "lambda",
  clauses: [{ params, rest, body }],
  span,
});

export const call = (callee: Variable, args: readonly Core[], span: Span | undefined): Core => ({
  kind: "call",
  callee: reference(callee, span),
  args,
  span,
});
