/** Checks and converts the calls of a `define-js-export`, for every type. */
import type { JsSignature, JsType } from "../../abi/manifest.js";
import { ELEMENT_TYPES } from "../../abi/messages.js";
import type { Procedure } from "./channel.js";
import { addProperty } from "./operations/flat-form.js";
import { mapPromise, pairsOf } from "./operations/requests.js";
import { mismatch, ScalarTypes, type Place } from "./scalar-types.js";
import { SchemeValue } from "./scheme-value.js";
import { elementTypeOf } from "./wire/writer.js";

/** The place as it is now, for a check that comes later. */
function fixed(place: Place, suffix = ""): Place {
  const text = place() + suffix;
  return () => text;
}

/** What every object inherits is not a field of it. */
const fieldOf = (object: object, key: string): unknown =>
  key in Object.prototype && !Object.hasOwn(object, key) ? undefined : Reflect.get(object, key);

const allowsPromise = (type: JsType): boolean =>
  type.kind === "optional" ? allowsPromise(type.of) : ["promise", "any"].includes(type.kind);

export class Types extends ScalarTypes {
  /** A function has one wrapper for each type, so Scheme can tell that it was given the same one again. */
  private readonly wrappers = new WeakMap<Procedure, Map<string, Procedure>>();

  override toScheme(type: JsType, value: unknown, place: Place): unknown {
    switch (type.kind) {
      case "any":
        return value;
      case "bytes":
        return ELEMENT_TYPES[elementTypeOf(value)] === "Uint8Array"
          ? value
          : mismatch(place, "a Uint8Array", value);
      case "record":
        return value instanceof SchemeValue
          ? value
          : mismatch(place, `a record of the type ${type.name}`, value);
      case "list-of":
      case "vector-of": {
        if (!Array.isArray(value)) return mismatch(place, "an array", value);
        const items: unknown[] = [];
        const at = (): string => `${place()}[${items.length}]`;
        for (const item of value) items.push(this.toScheme(type.of, item, at));
        return items;
      }
      case "object":
        if (typeof value !== "object" || value === null || Array.isArray(value))
          return mismatch(place, "an object", value);
        return type.fields.map(([key, field]) =>
          this.toScheme(field, fieldOf(value, key), () => `${place()}.${key}`),
        );
      case "map-of":
        if (!(value instanceof Map)) return mismatch(place, "a Map", value);
        return [...value].flatMap(([key, item]) => [
          this.toScheme(type.key, key, () => `${place()}.keys()`),
          this.toScheme(
            type.value,
            item,
            () => `${place()}.get(${typeof key === "string" ? JSON.stringify(key) : String(key)})`,
          ),
        ]);
      case "function":
        return typeof value === "function"
          ? this.wrapperOf(value as Procedure, type, place)
          : mismatch(place, "a function", value);
      case "promise": {
        const awaited = fixed(place);
        return mapPromise(value, (item) => this.toScheme(type.of, item, awaited));
      }
      default:
        return super.toScheme(type, value, place);
    }
  }

  override fromScheme(type: JsType, value: unknown, place: Place): unknown {
    const items = value as unknown[];
    switch (type.kind) {
      case "list-of":
      case "vector-of":
        return items.map((item, i) => this.fromScheme(type.of, item, () => `${place()}[${i}]`));
      case "object": {
        const object = {};
        type.fields.forEach(([key, field], i) =>
          addProperty(
            object,
            key,
            this.fromScheme(field, items[i], () => `${place()}.${key}`),
          ),
        );
        return object;
      }
      case "map-of":
        return new Map(
          pairsOf(items).map(([key, item]) => [
            this.fromScheme(type.key, key, place),
            this.fromScheme(type.value, item, place),
          ]),
        );
      case "function": {
        const made = this.checked(place(), type, (args) => (value as Procedure)(...args));
        return Object.defineProperty(made, "length", { value: type.params.length });
      }
      case "promise":
        return Promise.resolve(value).then((item) => this.fromScheme(type.of, item, place));
      default:
        return super.fromScheme(type, value, place);
    }
  }

  protected override resultOf(name: string, signature: JsSignature, value: unknown): unknown {
    const { result } = signature;
    if (!(value instanceof Promise) || allowsPromise(result)) return super.resultOf(name, signature, value);
    // There is no result to be wrong about, and a caller may still want to hear of a failure.
    if (result.kind === "void") return value;
    value.catch(() => {});
    throw new TypeError(`${name}: the call has to wait, so the type of its result must be (promise ...)`);
  }

  /** A function that gives a promise also fails by one. */
  protected override checked(
    name: string,
    signature: JsSignature,
    call: (args: unknown[]) => unknown,
  ): Procedure {
    const checked = super.checked(name, signature, call);
    return signature.result.kind === "promise" ? async (...args) => checked(...args) : checked;
  }

  /** What Scheme calls in place of a function that it was given. */
  private wrapperOf(given: Procedure, { params, result }: JsSignature, place: Place): Procedure {
    const byType = this.wrappers.get(given) ?? new Map<string, Procedure>();
    const key = JSON.stringify([params, result]);
    const [own, returned] = [fixed(place), fixed(place, "()")];
    const wrapper: Procedure =
      byType.get(key) ??
      ((...args) =>
        this.toScheme(
          result,
          given(...params.map(([, type], i) => this.fromScheme(type, args[i], own))),
          returned,
        ));
    this.wrappers.set(given, byType.set(key, wrapper));
    return wrapper;
  }
}
