import * as z from 'zod';
import { command, section } from './shapes.ts';

const usd = z.number().nonnegative();

const price = z.strictObject({
  input: usd,
  output: usd,
  'cache-read': usd.optional(),
  'cache-write': usd.optional(),
  'long-prompt': z.strictObject({ tokens: z.int().positive(), times: z.number().positive() }).optional(),
});

/** US dollars for a million tokens. Cache reads default to a tenth of input, and writes to 1.25 times. */
export type Price = z.output<typeof price>;

/** Where published prices disagree, the higher one stands, so that a budget errs on the safe side. */
const LIST_PRICES: Record<string, Price> = {
  'claude-fable-5-2': { input: 8, output: 40, 'cache-read': 0.2 },
  'claude-opus-5-5': { input: 4, output: 20, 'cache-read': 0.2 },
  'claude-sonnet-5-5': { input: 2, output: 10, 'cache-read': 0.2 },
  'claude-haiku-5-5': { input: 0.1, output: 0.5, 'long-prompt': { tokens: 100_000, times: 5 } },
  'claude-fable-5-1': { input: 10, output: 50, 'cache-read': 0.25 },
  'claude-opus-5': { input: 5, output: 25 },
  'claude-sonnet-5': { input: 2, output: 10 },
  'claude-fable-5': { input: 10, output: 50 },
  'claude-opus-4-8': { input: 5, output: 25 },
  'claude-opus-4-7': { input: 5, output: 25 },
  'claude-opus-4-6': { input: 5, output: 25 },
  'claude-sonnet-4-6': { input: 3, output: 15 },
  'claude-haiku-4-5': { input: 1, output: 5 },
};

export const models = section({
  default: command.default('claude-opus-5-5').describe('The model that plans, writes and fixes.'),
  light: command.default('claude-haiku-5-5').describe('The model for small sorting tasks.'),
  review: command.optional().describe('A second model for reviews. Without it, the default model reviews.'),
  effort: z
    .enum(['low', 'medium', 'high', 'xhigh', 'max'])
    .optional()
    .describe("How hard the default and review models think. Without it, each model's own default."),
  prices: z
    .record(z.string(), price)
    .transform((own) => ({ ...LIST_PRICES, ...own }))
    .prefault({})
    .describe('US dollars for a million tokens, by model. Added to the built-in prices.'),
});
