/** Keeps the few values that were asked for last. */
export class Recent<Value> {
  readonly #values = new Map<string, Value>();

  constructor(private readonly most: number) {}

  get(key: string, make: () => Value): Value {
    const value = this.#values.get(key) ?? make();
    this.#values.delete(key);
    this.#values.set(key, value);
    for (const old of [...this.#values.keys()].slice(0, -this.most)) this.#values.delete(old);
    return value;
  }

  entries(): [string, Value][] {
    return [...this.#values];
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }
}
