/**
 * Checks and converts the calls of a `define-js-export`, for the types that a scalar library has. `Types`
 * adds the rest. What Scheme gives, Scheme has checked.
 */
import type { JsSignature, JsType } from "../../abi/manifest.js";
import { LAST_COUNT_BIT, Message } from "../../abi/messages.js";
import type { Channel, Procedure } from "./channel.js";

/** Names a value for an error, as in `total: items[2].price`. */
export type Place = () => string;

function briefly(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === "function") return "a function";
  if (Object(value) === value) return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "bigint" ? `${value}n` : String(value);
}

export function mismatch(place: Place, expected: string, value: unknown): never {
  throw new TypeError(`${place()}: expected ${expected}, got ${briefly(value)}`);
}

const isNumeric = ({ kind }: JsType): boolean => kind === "integer" || kind === "number";

export class ScalarTypes {
  /** Checks a value of JavaScript's, and gives what stands for it in a message. */
  toScheme(type: JsType, value: unknown, place: Place): unknown {
    switch (type.kind) {
      case "void":
        return undefined;
      case "integer":
        return Number.isSafeInteger(value) ? value : mismatch(place, "a safe integer", value);
      case "one-of": {
        const index = type.names.indexOf(value as string);
        return index >= 0 ? index : mismatch(place, `one of ${type.names.map(briefly).join(", ")}`, value);
      }
      case "optional":
        return value === undefined || value === null ? undefined : this.toScheme(type.of, value, place);
      default:
        return typeof value === type.kind ? value : mismatch(place, `a ${type.kind}`, value);
    }
  }

  fromScheme(type: JsType, value: unknown, place: Place): unknown {
    if (type.kind === "optional") return value === undefined ? value : this.fromScheme(type.of, value, place);
    if (type.kind === "one-of") return type.names[value as number];
    return type.kind === "bigint" ? BigInt(value as number) : value;
  }

  /** Gives the result of a call, which may have waited. */
  protected resultOf(name: string, { result }: JsSignature, value: unknown): unknown {
    return this.fromScheme(result, value, () => `${name}: result`);
  }

  /** Makes a function with a signature, from one that takes and gives the values of messages. */
  protected checked(name: string, signature: JsSignature, call: (args: unknown[]) => unknown): Procedure {
    const places = signature.params.map(
      ([param]) =>
        () =>
          `${name}: ${param}`,
    );
    return (...args) =>
      this.resultOf(
        name,
        signature,
        call(signature.params.map(([, type], i) => this.toScheme(type, args[i], places[i]))),
      );
  }

  /** Makes the export for the procedure of this number. */
  exportOf(channel: Channel, number: number, name: string, signature: JsSignature): Procedure {
    const { params, result } = signature;
    const checked = this.checked(name, signature, (args) => channel.call(Message.CALL, number, args));
    // A small integer needs no check and no conversion.
    const counts = [result, ...params.map(([, type]) => type)].every(isNumeric)
      ? 1 << Math.min(params.length, LAST_COUNT_BIT)
      : 0;
    const made = channel.quickFunction(number, counts, checked, (value) =>
      this.resultOf(name, signature, value),
    );
    const length = params.findLastIndex(([, { kind }]) => kind !== "optional") + 1;
    return Object.defineProperties(made, { name: { value: name }, length: { value: length } });
  }
}
