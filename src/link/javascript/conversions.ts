/**
 * Writes the procedure that JavaScript calls in place of a `define-js-export`, out of those of
 * `(schwa internal js types)`. It converts the arguments, and checks and converts the result.
 */
import type { JsSignature, JsType } from "../../abi/manifest.js";
import { assertNever } from "../../base/assert.js";
import { string, symbol, vector, type Datum } from "../../base/datum.js";
import type { Span } from "../../base/span.js";
import { call, constant, prim, procedure, reference, sequence, unspecified } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { KnownName } from "../../ir/known.js";
import type { StandardInstance } from "../../libraries/standard.js";

/** Converts the value of a variable. `place` names that value for an error, as in `total: result[].price`. */
type Conversion = (type: JsType, value: Core, place: string) => Core;

const datum = (value: Datum): Core => constant(value, undefined);
const applying = (callee: Core, args: readonly Core[]): Core => ({
  kind: "call",
  callee,
  args,
  span: undefined,
});
const choosing = (test: Core, ifTrue: Core, ifFalse: Core): Core => ({
  kind: "if",
  test,
  ifTrue,
  ifFalse,
  span: undefined,
});

function lambda(count: number, body: (...args: Core[]) => Core): Core {
  const params = Array.from({ length: count }, (): Variable => ({ name: "value" }));
  return procedure(params, body(...params.map((param) => reference(param, undefined))), undefined);
}

/** Gives a value a variable. */
const binding = (value: Core, body: (variable: Core) => Core): Core => applying(lambda(1, body), [value]);

export class Conversions {
  /** A failed check points at `span`. */
  constructor(
    private readonly standard: StandardInstance,
    private readonly recordTypes: readonly Variable[],
    private readonly span: Span,
  ) {}

  /** A procedure for JavaScript to call, which calls one of Scheme's. */
  exported(callee: Core, signature: JsSignature, name: string): Core {
    return this.wrapper(callee, signature, [this.inward, this.outward], (part) => `${name}: ${part}`);
  }

  private wrapper(
    callee: Core,
    { params, result }: JsSignature,
    [forArguments, forResult]: readonly Conversion[],
    placeOf: (part: string) => string,
  ): Core {
    return lambda(params.length, (...args) =>
      binding(
        applying(
          callee,
          params.map(([name, type], i) => forArguments(type, args[i], placeOf(name))),
        ),
        (value) => forResult(result, value, placeOf("result")),
      ),
    );
  }

  private known(name: KnownName, ...args: Core[]): Core {
    return { ...call(this.standard.known(name), args, this.span), guessed: true } as Core;
  }

  /** Only Scheme can tell the type of a record, so this is for both ways. */
  private record({ name, number }: JsType & { kind: "record" }, value: Core, place: string): Core {
    const type = reference(this.recordTypes[number], undefined);
    const message = datum(string(`expected a record of the type ${name}, got`));
    const refusal = this.known("wrong-record", datum(symbol(place)), message, value);
    return choosing(prim("%record-of?", [value, type], undefined), value, refusal);
  }

  /** For a value that the host has checked. */
  private readonly inward: Conversion = (type, value, place) => {
    const each = (part: JsType, suffix: string): Core =>
      lambda(1, (item) => this.inward(part, item, place + suffix));
    switch (type.kind) {
      case "one-of":
        return this.known("vector-ref", datum(vector(type.names.map(symbol))), value);
      case "optional":
        return choosing(
          prim("%eq?", [value, unspecified(undefined)], undefined),
          datum(false),
          this.inward(type.of, value, place),
        );
      case "list-of":
        return this.known("list-in", value, each(type.of, "[]"));
      case "vector-of":
        return this.known("vector-in", value, each(type.of, "[]"));
      case "object": {
        const fields = type.fields.map(([key, field], i) => {
          const item = this.known("vector-ref", value, datum(BigInt(i)));
          return prim("%cons", [datum(symbol(key)), applying(each(field, `.${key}`), [item])], undefined);
        });
        return prim("%list", fields, undefined);
      }
      case "map-of":
        return this.known("map-in", value, each(type.key, ".keys()"), each(type.value, ".values()"));
      case "function":
        return this.known(
          "function-in",
          value,
          this.wrapper(value, type, [this.outward, this.inward], (part) => `${place}: ${part}`),
        );
      case "promise":
        return this.known("promise-in", value, each(type.of, ""));
      case "record":
        return this.record(type, value, place);
      default:
        return value;
    }
  };

  /** For a value of Scheme's. */
  private readonly outward: Conversion = (type, value, place) => {
    const each = (part: JsType, suffix: string): Core =>
      lambda(1, (item) => this.outward(part, item, place + suffix));
    const who = datum(symbol(place));
    switch (type.kind) {
      case "any":
        return value;
      case "void":
        return unspecified(undefined);
      case "number":
      case "integer":
      case "bigint":
      case "string":
      case "boolean":
      case "bytes":
        return this.known(`${type.kind}-out`, who, value);
      case "one-of":
        return this.known("choice-out", who, value, datum(vector(type.names.map(symbol))));
      case "optional":
        return choosing(value, this.outward(type.of, value, place), unspecified(undefined));
      case "list-of":
        return this.known("list-out", who, value, each(type.of, "[]"));
      case "vector-of":
        return this.known("vector-out", who, value, each(type.of, "[]"));
      case "object": {
        const fields = type.fields.map(([key, field]) => {
          const operands = [
            datum(symbol(`${place}.${key}`)),
            value,
            datum(symbol(key)),
            datum(field.kind === "optional"),
          ];
          return applying(each(field, `.${key}`), [this.known("field-out", ...operands)]);
        });
        return sequence([this.known("object-out", who, value), this.known("vector", ...fields)], undefined);
      }
      case "map-of":
        return this.known("map-out", who, value, each(type.key, ".keys()"), each(type.value, ".values()"));
      case "function":
        return this.known("function-out", who, value, this.exported(value, type, place));
      case "promise":
        return this.known("promise-out", value, each(type.of, ""));
      case "record":
        return this.record(type, value, place);
      default:
        return assertNever(type);
    }
  };
}
