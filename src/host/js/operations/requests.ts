/** What the procedures of `(schwa js)` do. Scheme has checked the operands that it can. */
import { Message } from "../../../abi/messages.js";
import type { Procedure } from "../channel.js";
import { flatten, unflatten } from "./flat-form.js";
import { preview } from "./preview.js";

type Properties = Record<PropertyKey, unknown>;

/** What an instance can reach without being given it. */
export interface World {
  /** It stands ahead of the global object. */
  readonly globals: object;
  /** The ES module of each of the manifest's imports. */
  readonly modules: readonly object[];
  readonly whenInputIsReady: () => Promise<void> | undefined;
}

const typeName = (value: unknown): string => (value === null ? "null" : typeof value);

function functionOf(value: unknown, who: string, what: string): Procedure {
  if (typeof value === "function") return value as Procedure;
  throw new TypeError(`${who}: ${what} is ${typeName(value)}, not a function`);
}

export function perform(request: number, operands: unknown[], world: World): unknown {
  const object = operands[0] as Properties;
  const key = operands[1] as PropertyKey;
  switch (request) {
    case Message.GLOBAL: {
      const name = operands[0] as string;
      return Reflect.get(Object.hasOwn(world.globals, name) ? world.globals : globalThis, name);
    }
    case Message.GET: {
      const last = operands.length - 1;
      return follow("js-ref", operands, last)[operands[last] as PropertyKey];
    }
    case Message.SET: {
      const last = operands.length - 2;
      return void (follow("js-set!", operands, last)[operands[last] as PropertyKey] = operands[last + 1]);
    }
    case Message.DELETE:
      return void delete object[key];
    case Message.INVOKE: {
      const method = object[key];
      const callee =
        typeof method === "function" ? method : functionOf(method, "js-invoke", `the method ${String(key)}`);
      return Reflect.apply(callee, object, operands.slice(2));
    }
    case Message.NEW:
      return Reflect.construct(functionOf(object, "js-new", "the constructor"), operands.slice(1));
    case Message.OBJECT:
      return Object.fromEntries(pairsOf(operands));
    case Message.TYPEOF:
      return typeof object;
    case Message.INSTANCE_OF:
      return object instanceof functionOf(key, "js-instance-of?", "the constructor");
    case Message.IMPORT:
      return Reflect.get(world.modules[operands[0] as number], key);
    case Message.ITERATE:
      return iterate(object);
    case Message.METHOD:
      return methodOf(operands[0] as Procedure);
    case Message.FLATTEN:
      return flatten(object);
    case Message.UNFLATTEN:
      return unflatten(object);
    case Message.THEN:
      return mapPromise(object, operands[1] as Procedure);
    case Message.PREVIEW:
      return preview(object);
    case Message.BYTES:
      return bytesOf(...(operands as [ArrayBufferView, number, number]));
    default:
      return world.whenInputIsReady();
  }
}

/** The object that a path reaches with the keys before the one at `last`. */
function follow(who: string, path: readonly unknown[], last: number): Properties {
  let object = path[0] as Properties;
  for (let i = 1; i < last; i++) {
    object = object[path[i] as PropertyKey] as Properties;
    if (object !== undefined && object !== null) continue;
    const reached = path
      .slice(1, i + 1)
      .map(String)
      .join(".");
    throw new TypeError(`${who}: ${reached} is ${object}, so it has no ${String(path[i + 1])}`);
  }
  return object;
}

/** Keys and values in turn, as entries. */
export function pairsOf<Key = PropertyKey>(items: readonly unknown[]): [Key, unknown][] {
  const pairs: [Key, unknown][] = [];
  for (let i = 0; i < items.length; i += 2) pairs.push([items[i] as Key, items[i + 1]]);
  return pairs;
}

function methodOf(procedure: Procedure): Procedure {
  const method = function (this: unknown, ...args: unknown[]): unknown {
    return procedure(this, ...args);
  };
  return Object.defineProperty(method, "length", { value: Math.max(procedure.length - 1, 0) });
}

/** The result is one that Scheme may await late or never, so its rejection must not count as unhandled. */
export function mapPromise(promise: unknown, convert: (value: unknown) => unknown): Promise<unknown> {
  const mapped = Promise.resolve(promise).then(convert);
  mapped.catch(() => {});
  return mapped;
}

/** A buffer that was transferred has no bytes, and refuses even an empty view. */
const bytesOf = (
  { buffer, byteOffset, byteLength }: ArrayBufferView,
  start: number,
  end: number,
): Uint8Array =>
  end > byteLength || start === end
    ? new Uint8Array()
    : new Uint8Array(buffer, byteOffset + start, end - start);

/** The steps of `for (... of ...)`, or of `for await` if that is all that the value allows. */
function iterate(iterable: Properties): [step: Procedure, close: Procedure, isAsync: boolean] {
  const isAsync = iterable[Symbol.iterator] === undefined;
  const begin = iterable[isAsync ? Symbol.asyncIterator : Symbol.iterator];
  if (typeof begin !== "function") throw new TypeError(`js-for-each: ${preview(iterable)} is not iterable`);
  const iterator = begin.call(iterable) as Iterator<unknown>;
  let state: "stepping" | "in the body" | "closed" = "stepping";
  const itemOf = (result: IteratorResult<unknown>): unknown => {
    if (result.done) return step;
    state = "in the body";
    return result.value;
  };
  const step = (): unknown => {
    if (state === "closed")
      throw new TypeError("js-for-each: the iterator was closed when the loop was left");
    state = "stepping";
    return isAsync ? Promise.resolve(iterator.next()).then(itemOf) : itemOf(iterator.next());
  };
  const close = (): void => {
    if (state !== "in the body" || iterator.return === undefined) return;
    state = "closed";
    iterator.return();
  };
  return [step, close, isAsync];
}
