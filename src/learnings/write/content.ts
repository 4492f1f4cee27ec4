import * as z from 'zod';
import { MOST_SYMPTOMS, MOST_TAGS, PROBLEM_TYPES, RESOLUTION_TYPES, SEVERITIES } from '../schema.ts';

const line = z.string().trim().min(1).max(300);
const lines = z.array(line);
const prose = z.string().trim().max(20_000);

/** What a worker says of a learning. Code makes the file from it. */
export const learningContent = z.object({
  title: line.describe('The lesson in one specific line.'),
  problem_type: z
    .enum(PROBLEM_TYPES)
    .describe('The first nine are bugs, and the rest are knowledge. Use best_practice when nothing else fits.'),
  module: line.describe('The area of the product, as the team would name it.'),
  component: line.describe("The kind of part involved. Reuse the store's spelling where one fits."),
  severity: z.enum(SEVERITIES).describe('How much it costs not to know this.'),
  tags: lines.max(MOST_TAGS).default([]).describe('Words that someone would search for, in lower case with hyphens.'),
  related_components: lines.max(10).default([]).describe('Other components involved.'),
  framework_version: z.string().max(100).optional().describe('As in "react 19.1", only if the lesson depends on it.'),
  symptoms: lines
    .max(MOST_SYMPTOMS)
    .default([])
    .describe('A bug needs at least one: what someone sees, with the exact error text.'),
  root_cause: z.string().max(300).optional().describe('A bug needs it: the kind of cause, as in missing_index.'),
  resolution_type: z.enum(RESOLUTION_TYPES).optional().describe('A bug needs it.'),
  applies_when: lines.max(5).default([]).describe('For knowledge: the situations that call for it.'),
  problem: prose.min(1).describe('Markdown. What went wrong or, for knowledge, the context.'),
  what_didnt_work: prose.default('').describe('Markdown, for a bug. Attempts that failed, and why. Never invented.'),
  solution: prose.min(1).describe('Markdown. The fix, with the few lines that matter or, for knowledge, the guidance.'),
  why: prose.min(1).describe('Markdown. Why the fix works, or why the guidance matters.'),
  prevention: prose.min(1).describe('Markdown. How to keep it from coming back or, for knowledge, when to apply it.'),
  examples: prose.default('').describe('Markdown, for knowledge. The guidance in use.'),
});

export type LearningContent = z.output<typeof learningContent>;
