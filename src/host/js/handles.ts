/** The values that cross by number: each side keeps its own alive until the other says that it is done. */

/** The JavaScript values that Scheme holds. A value has one number, so it keeps its identity. */
export class JsValues {
  private readonly values: unknown[] = [];
  private readonly numbers = new Map<unknown, number>();
  private readonly vacant: number[] = [];
  /** The numbers that Scheme has yet to be told of. */
  private readonly fresh: number[] = [];

  numberOf(value: unknown): number {
    let number = this.numbers.get(value);
    if (number === undefined) this.numbers.set(value, (number = this.add(value)));
    return number;
  }

  /** Keeps a value under a new number. An array has one for each of its copies. */
  add(value: unknown): number {
    const number = this.vacant.pop() ?? this.values.length;
    this.values[number] = value;
    this.fresh.push(number);
    return number;
  }

  at(number: number): unknown {
    return this.values[number];
  }

  drop(number: number): void {
    this.numbers.delete(this.values[number]);
    this.values[number] = undefined;
    this.vacant.push(number);
  }

  /** Ends a message. If it was not sent, Scheme will never drop the values that were new in it. */
  endMessage(sent: boolean): void {
    while (this.fresh.length > 0) {
      const number = this.fresh.pop() as number;
      if (!sent) this.drop(number);
    }
  }
}

/** The Scheme values that JavaScript holds, each through one handle or function. */
export class SchemeValues {
  /** The numbers that Scheme has yet to be told of. */
  readonly dropped: number[] = [];
  private readonly handles: (WeakRef<object> | undefined)[] = [];
  private readonly numbers = new WeakMap<object, number>();

  /** Between a handle's death and this call, its number may have come again and got a new handle. */
  private readonly handleRegistry = new FinalizationRegistry<number>((number) => {
    if (this.handles[number] === undefined || this.handles[number].deref() !== undefined) return;
    this.handles[number] = undefined;
    this.dropped.push(number);
  });

  private readonly waitRegistry = new FinalizationRegistry<number>((number) => this.dropped.push(number));

  numberOf(handle: object): number | undefined {
    return this.numbers.get(handle);
  }

  handleOf(number: number, make: () => object): object {
    let handle = this.handles[number]?.deref();
    if (handle === undefined) {
      handle = make();
      this.handles[number] = new WeakRef(handle);
      this.numbers.set(handle, number);
      this.handleRegistry.register(handle, number);
    }
    return handle;
  }

  /** Drops a waiting call if its promise is collected first. Call the result when the promise settles. */
  watch(number: number): () => void {
    const settled = (): void => void this.waitRegistry.unregister(settled);
    this.waitRegistry.register(settled, number, settled);
    return settled;
  }
}
