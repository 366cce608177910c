/** Handles: what stands in JavaScript for the Scheme values that have no counterpart there. */
import { Aspect } from "../../abi/messages.js";

/** Asks a handle's instance about its value. It gives undefined if the instance cannot tell. */
export type Describe = (handle: SchemeValue, aspect: number) => unknown;

/** A Scheme value that has no JavaScript counterpart. Give it back to Scheme to use it. */
export class SchemeValue {
  // A console shows the name of the class, which a minifier would shorten.
  static readonly name: string = "SchemeValue";
  readonly #describe: Describe | undefined;

  constructor(describe?: Describe) {
    this.#describe = describe;
  }

  get [Symbol.toStringTag](): string {
    return "SchemeValue";
  }

  /** What `write` prints. It is a property so that a browser's console offers it. */
  get text(): string {
    return (this.describe(Aspect.TEXT) as string | undefined) ?? "[object SchemeValue]";
  }

  toString(): string {
    return this.text;
  }

  /** A ratio is a number in arithmetic. */
  valueOf(): unknown {
    return this.describe(Aspect.NUMBER) ?? this;
  }

  toJSON(): unknown {
    return this.describe(Aspect.JSON) ?? {};
  }

  /** For the consoles of Node, Deno and Bun. Logging must not fail, even once the instance has stopped. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    try {
      return `SchemeValue ${this.text}`;
    } catch {
      return "SchemeValue";
    }
  }

  protected describe(aspect: number): unknown {
    return this.#describe?.(this, aspect);
  }
}

/** A list, which gives its elements, or a hash table, which gives arrays of a key and a value. */
export class SchemeSequence extends SchemeValue {
  static override readonly name = "SchemeSequence";

  [Symbol.iterator](): Iterator<unknown> {
    return (this.describe(Aspect.ITEMS) as unknown[]).values();
  }
}
