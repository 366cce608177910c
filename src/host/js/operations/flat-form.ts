/**
 * Deep conversion. Data crosses as nested arrays, in the flat form that `src/abi/messages.ts` describes, and
 * so keeps its sharing and cycles. Neither direction recurs: a `Map` that is being walked yields what is
 * added to it.
 */

/** Objects of a program's own classes count, and those of the platform's, such as a `Date`, don't. */
const isData = (value: unknown): value is object =>
  Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";

export function flatten(root: unknown): unknown {
  const made = new Map<object, unknown[]>();
  const convert = (value: unknown): unknown => {
    if (!isData(value)) return value;
    if (!made.has(value)) made.set(value, [!Array.isArray(value)]);
    return made.get(value);
  };
  const result = convert(root);
  for (const [data, flat] of made) {
    if (Array.isArray(data)) for (const item of data) flat.push(convert(item));
    else for (const [key, value] of Object.entries(data)) flat.push(key, convert(value));
  }
  return result;
}

export function unflatten(root: unknown): unknown {
  const made = new Map<unknown[], object>();
  const convert = (value: unknown): unknown => {
    if (!Array.isArray(value)) return value;
    if (!made.has(value)) made.set(value, value[0] ? {} : []);
    return made.get(value);
  };
  const result = convert(root);
  for (const [flat, data] of made) {
    if (Array.isArray(data)) for (let i = 1; i < flat.length; i++) data.push(convert(flat[i]));
    else for (let i = 1; i < flat.length; i += 2) addProperty(data, flat[i] as string, convert(flat[i + 1]));
  }
  return result;
}

/**
 * The first of equal keys counts, as in an association list. Assigning to `__proto__` would add no property.
 */
export function addProperty(object: object, key: string, value: unknown): void {
  if (!(key in object)) (object as Record<string, unknown>)[key] = value;
  else if (!Object.hasOwn(object, key))
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
