import type Anthropic from '@anthropic-ai/sdk';
import type { Price } from '../config/models.ts';
import type { Config } from '../config/schema.ts';
import { Stopped } from '../errors.ts';

export interface Usage {
  modelCalls: number;
  inputTokens: number;
  cacheReadTokens: number;
  cacheWriteTokens: number;
  outputTokens: number;
  costUsd: number;
}

const USD_A_WEB_SEARCH = 0.01;

export const noUsage = (): Usage => ({
  modelCalls: 0,
  inputTokens: 0,
  cacheReadTokens: 0,
  cacheWriteTokens: 0,
  outputTokens: 0,
  costUsd: 0,
});

/** What one job has spent, over all its workers. */
export class Budget {
  readonly usage = noUsage();
  /** Models with no price in the config. They are charged at the highest known one. */
  readonly unpriced = new Set<string>();

  constructor(private readonly config: Config) {}

  check(): void {
    if (this.usage.costUsd >= this.config.limits['budget-usd']) throw new Stopped('budget');
  }

  record(model: string, used: Anthropic.Usage): void {
    const [input, output] = [used.input_tokens ?? 0, used.output_tokens ?? 0];
    const [read, written] = [used.cache_read_input_tokens ?? 0, used.cache_creation_input_tokens ?? 0];
    const price = this.#priceOf(model);
    const long = price['long-prompt'];
    const perMillion =
      input * price.input +
      output * price.output +
      read * (price['cache-read'] ?? price.input / 10) +
      written * (price['cache-write'] ?? price.input * 1.25);
    const times = long && input + read + written > long.tokens ? long.times : 1;

    this.usage.modelCalls += 1;
    this.usage.inputTokens += input;
    this.usage.outputTokens += output;
    this.usage.cacheReadTokens += read;
    this.usage.cacheWriteTokens += written;
    this.usage.costUsd +=
      (perMillion * times) / 1e6 + (used.server_tool_use?.web_search_requests ?? 0) * USD_A_WEB_SEARCH;
  }

  #priceOf(model: string): Price {
    const prices = new Map(Object.entries(this.config.models.prices));
    const known = prices.get(model) ?? prices.get(model.replace(/-\d{8}$/, ''));
    if (known) return known;
    this.unpriced.add(model);
    const highest = (kind: 'input' | 'output'): number => Math.max(...[...prices.values()].map((price) => price[kind]));
    return { input: highest('input'), output: highest('output') };
  }
}
