import * as z from 'zod';
import { tagged } from '../../worker/prompt.ts';
import type { WorkerResult } from '../../worker/task.ts';
import type { Workbench } from '../check-plan/index.ts';
import { runPhase } from './phase.ts';
import system from './prompts/stories.md';
import type { Templates } from './templates.ts';

const text = z.string().trim().min(1);
const scenarios = (kind: string): z.ZodArray<z.ZodString> =>
  z.array(text).describe(`${kind} scenarios, each one line: "Given …, when …, then …".`);

const story = z.object({
  title: text,
  serves: z
    .enum(['outcome', 'minimum', 'debt', 'nothing'])
    .describe('The part of the gate that needs it. Code defers a story that serves nothing.'),
  role: text.describe('Follows "As", as in "a team admin".'),
  action: text.describe('Follows "I want to".'),
  outcome: text.describe('Follows "so that".'),
  endpoints: z.array(text).describe('Each as "METHOD /path". If it needs none, one entry: "none, because …".'),
  criteria: z.array(text).describe('Acceptance criteria that a test can check.'),
  happy: scenarios('Happy'),
  errors: scenarios('Error'),
});

export type NewStory = z.output<typeof story>;

export const isDeferred = ({ serves }: NewStory): boolean => serves === 'nothing';

export function writeStories(
  bench: Workbench,
  evidence: readonly string[],
  templates: Templates,
): Promise<WorkerResult<{ stories: NewStory[] }>> {
  return runPhase(bench, {
    role: 'story writer',
    system,
    evidence: [...evidence, tagged('standard_stories', templates.stories)],
    answer: z.object({ stories: z.array(story).min(1) }),
    check: ({ stories }) => {
      const kept = stories.filter((one) => !isDeferred(one));
      if (kept.length === 0) return ['No story serves the gate. Write those that deliver its outcome.'];
      return kept.flatMap((one) =>
        (['endpoints', 'criteria', 'happy', 'errors'] as const)
          .filter((key) => one[key].length === 0)
          .map((key) => `"${one.title}" has nothing under ${key}.`),
      );
    },
  });
}
