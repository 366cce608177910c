/**
 * Joins a library or a program to a JavaScript host: its entries, and the code before and after its top
 * level.
 */
import type { JsType, Manifest } from "../../abi/manifest.js";
import { ENTER_EXPORT, QUICK_CALL_EXPORT, QUICK_RETURN_EXPORT } from "../../abi/messages.js";
import { string } from "../../base/datum.js";
import { memo } from "../../base/maps.js";
import { call, constant, reference } from "../../ir/build-core.js";
import type { Core, TopLevelBinding, Variable } from "../../ir/core.js";
import type { KnownName } from "../../ir/known.js";
import type { StandardInstance } from "../../libraries/standard.js";
import { Conversions } from "./conversions.js";
import type { JsExports } from "./exports.js";

export type NamedExport = readonly [name: string, variable: Variable];

/** What is left of a type once it is known to be present. */
const required = (type: JsType): JsType => (type.kind === "optional" ? required(type.of) : type);

const SCALARS: readonly JsType["kind"][] = [
  "number",
  "integer",
  "bigint",
  "string",
  "boolean",
  "void",
  "one-of",
];

/** Whether each export has a signature, and of only the types that a scalar library may have. */
export const areScalar = (exports: readonly NamedExport[], { declared }: JsExports): boolean =>
  exports.length > 0 &&
  exports.every(([, variable]) => {
    const signature = declared.get(variable)?.signature;
    const types = signature && [signature.result, ...signature.params.map(([, type]) => type)];
    return types?.every((type) => SCALARS.includes(required(type).kind));
  });

/** `exports` is undefined for a program. */
export function joinToJavaScript(
  standard: StandardInstance,
  boundary: Manifest["boundary"],
  { bindings: own, declared, recordTypes }: JsExports,
  exports: readonly NamedExport[] | undefined,
): { bindings: TopLevelBinding[]; entries: Map<string, Variable> } {
  const calling = (name: KnownName, args: Core[] = []): TopLevelBinding => ({
    variable: undefined,
    value: call(standard.known(name), args, undefined),
    standard: false,
  });
  const entriesOf = (names: Record<string, KnownName>): Map<string, Variable> =>
    new Map(Object.entries(names).map(([entry, name]) => [entry, standard.known(name)]));

  const wrappers = new Map<Variable, TopLevelBinding & { variable: Variable }>();
  const values = (exports ?? []).map(([name, variable]) => {
    const [value, typed] = [reference(variable, undefined), declared.get(variable)];
    if (typed === undefined) return value;
    const wrapper = memo(wrappers, variable, () => ({
      variable: { name },
      value: new Conversions(standard, recordTypes, typed.span).exported(value, typed.signature, name),
      standard: false,
    }));
    return reference(wrapper.variable, undefined);
  });
  const body = [...own, ...wrappers.values()];

  if (boundary === "scalar") {
    const params = (exports ?? []).flatMap(([, variable]) => declared.get(variable)?.signature.params ?? []);
    const takes = (kind: JsType["kind"]): Core =>
      constant(
        params.some(([, type]) => required(type).kind === kind),
        undefined,
      );
    const procedures = call(standard.known("vector"), values, undefined);
    return {
      bindings: [
        calling("begin-scalar-library"),
        ...body,
        calling("end-scalar-library", [procedures, takes("number"), takes("string")]),
      ],
      entries: entriesOf({ [ENTER_EXPORT]: "enter-scalar", [QUICK_CALL_EXPORT]: "call-scalar" }),
    };
  }
  const ifFibers = (name: KnownName): TopLevelBinding[] =>
    standard.includes(standard.known("suspend")) ? [calling(name)] : [];
  const namesAndValues = exports?.flatMap(([name], i) => [constant(string(name), undefined), values[i]]);
  return {
    bindings: [
      ...(boundary === "javascript" ? [calling("begin-javascript")] : []),
      ...ifFibers("share-event-loop!"),
      ...(namesAndValues
        ? [calling("begin-library"), ...body, calling("end-library", namesAndValues)]
        : [...body, ...ifFibers("end-fibers!"), calling("end-program")]),
    ],
    entries: entriesOf({
      [ENTER_EXPORT]: "enter",
      [QUICK_CALL_EXPORT]: "enter-call",
      [QUICK_RETURN_EXPORT]: "enter-return",
    }),
  };
}
