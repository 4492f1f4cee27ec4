import * as z from 'zod';
import { section } from './shapes.ts';

const INSIDE_THE_REPOSITORY = /^(?!\.\.?(?:\/|$))[^/\\]+(?:\/(?!\.\.?(?:\/|$))[^/\\]+)*$/;

export const learnings = section({
  folder: z
    .string()
    .trim()
    .overwrite((path) => path.replace(/^\.\/|\/$/g, ''))
    .regex(INSIDE_THE_REPOSITORY, 'Give a folder inside the repository, such as docs/solutions.')
    .default('docs/solutions')
    .describe('The folder that holds the learnings.'),
  recall: z.int().min(0).max(10).default(3).describe('How many matching learnings a planner, fixer or auditor gets.'),
  'refresh-limit': z.int().positive().default(40).describe('The most learnings that one refresh investigates.'),
});
