import * as z from 'zod';
import { count } from '../../../text/words.ts';
import { tagged } from '../../../worker/prompt.ts';
import type { Files } from '../plan/sections.ts';
import brief from './prompts/reviewer.md';
import { ask, paragraphs, type Run } from './run.ts';

const problem = z.object({
  kind: z.enum(['contradiction', 'undefined name', 'stacked validation', 'no end-to-end test', 'should be split']),
  text: z.string().trim().min(1).describe('Where it is, what is wrong, and the fix.'),
});
const answer = z.object({ problems: z.array(problem).max(12) });

export type Problem = z.output<typeof problem>;

/** Splitting the work is for people to decide. A writer can mend the rest. */
export const isMendable = ({ kind }: Problem): boolean => kind !== 'should be split';

/** Sees the two plans and nothing else, as whoever builds from the new one will. Nothing when it failed. */
export async function review(run: Run, after: Files): Promise<Problem[] | undefined> {
  const show = (tag: string, files: Files): string[] => [...files].map(([file, text]) => tagged(tag, text, { file }));
  const result = await ask(
    run,
    {
      role: 'reviewer',
      model: 'review',
      system: brief,
      prompt: paragraphs(...show('old_plan', run.manifest.files), ...show('new_plan', after)),
      tools: [],
      answer,
    },
    ({ problems }) => count(problems.length, 'problem'),
  );
  if (result.ok) return result.answer.problems;
  run.gaps.push(`The new plan is not reviewed. The reviewer failed twice: ${result.detail}.`);
  return undefined;
}
