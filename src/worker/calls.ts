import pLimit, { type LimitFunction } from 'p-limit';
import type { Budget } from './budget.ts';
import type { Model, ModelRequest } from './model.ts';

/** The gate that every model call of a job passes: how many at once, the budget, and one cache write a prefix. */
export class Calls {
  readonly #limit: LimitFunction;
  readonly #firstCalls = new Map<string, Promise<void>>();

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
    atOnce: number,
    private readonly log: (line: string) => void,
  ) {
    this.#limit = pLimit(atOnce);
  }

  async send(request: ModelRequest, signal: AbortSignal): ReturnType<Model['send']> {
    // A prefix is readable from the cache only once a reply to it has begun, so later calls wait for that.
    const prefix = JSON.stringify([request.model, request.tools, request.system]);
    const first = this.#firstCalls.get(prefix);
    let onStart = (): void => undefined;
    if (first) await first;
    else this.#firstCalls.set(prefix, new Promise((resolve) => (onStart = resolve)));

    try {
      return await this.#limit(() => {
        signal.throwIfAborted();
        this.budget.check();
        return this.model.send(request, {
          signal,
          onStart,
          onUsage: (usage) => this.budget.record(request.model, usage),
          onRetry: (cause, seconds) =>
            this.log(`The model failed (${cause}). Trying again in ${Math.ceil(seconds)} s.`),
        });
      });
    } finally {
      onStart();
    }
  }
}
