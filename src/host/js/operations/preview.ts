/** The short text by which Scheme prints a JavaScript value. It calls none of the value's own getters. */

const DEEPEST = 2;
const MOST_ITEMS = 8;
const LONGEST_TEXT = 80;

const clipped = (text: string): string =>
  text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;

export function preview(value: unknown): string {
  try {
    return `#<js ${textOf(value, 0)}>`;
  } catch {
    // A revoked proxy, or an object that only claims to be of a class.
    return `#<js ${typeof value}>`;
  }
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(clipped(value));
  if (typeof value === "function") return `function ${value.name}`.trimEnd();
  if (typeof value !== "object" || value === null)
    return typeof value === "bigint" ? `${value}n` : String(value);

  const listed = <T>(items: Iterable<T>, each: (item: T) => string): string => {
    const texts: string[] = [];
    for (const item of items) {
      if (depth === DEEPEST || texts.length === MOST_ITEMS) return [...texts, "..."].join(", ");
      texts.push(each(item));
    }
    return texts.join(", ");
  };
  const inner = (item: unknown): string => textOf(item, depth + 1);
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? "Object";

  if (Array.isArray(value)) return `[${listed(value, inner)}]`;
  if (ArrayBuffer.isView(value)) return `${name} of ${value.byteLength} bytes`;
  if (value instanceof Error || value instanceof RegExp) return clipped(String(value));
  if (value instanceof Date) return `Date ${value.toJSON()}`;
  if (value instanceof URL) return `URL ${clipped(value.href)}`;
  if (value instanceof Set) return `Set {${listed(value, inner)}}`;
  if (value instanceof Map) return `Map {${listed(value, (entry) => entry.map(inner).join(" => "))}}`;
  if (typeof Element === "function" && value instanceof Element)
    return `${name} ${value.localName}${value.id && `#${value.id}`}`;
  const properties = listed(Object.keys(value), (key) => {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
    return `${clipped(key)}: ${"value" in property ? inner(property.value) : "..."}`;
  });
  if (name === "Object") return `{${properties}}`;
  return properties === "" ? name : `${name} {${properties}}`;
}
