import * as z from 'zod';
import { section } from './shapes.ts';

export const deepen = section({
  'web-search': z
    .boolean()
    .default(false)
    .describe("Whether docs researchers may use Anthropic's web search. Their queries can hold words from the plan."),
  sections: z.int().positive().default(5).describe('How many of the weakest sections are researched, without --all.'),
  researchers: z.int().min(4).default(8).describe('The most researchers that run, without --all.'),
});
