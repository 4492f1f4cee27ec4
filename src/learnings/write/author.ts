// The worker that writes a learning: a new one, a revision, a merge or a successor.
import type * as z from 'zod';
import type { Draft } from '../../repo/draft.ts';
import type { Scope } from '../../repo/scope.ts';
import { tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Workers } from '../../worker/workers.ts';
import { frontMatterProblems } from '../check.ts';
import { KnownPaths } from '../known-paths.ts';
import { deadReferences, describeDead } from '../references.ts';
import system from './author.md';
import type { LearningContent } from './content.ts';
import type { Habits } from './habits.ts';
import { renderLearning } from './render.ts';

export interface LearningFile {
  path: string;
  text: string;
}

interface Commission<Answer> {
  draft: Draft;
  habits: Habits;
  prompt: string;
  answer: z.ZodType<Answer>;
  /** The caller's own checks, which come first. */
  faults?: (answer: Answer) => string[];
  /** The file that an answer makes. */
  fileOf: (answer: Answer) => LearningFile;
}

type Authored<Answer> = { ok: true; file: LearningFile; answer: Answer } | { ok: false; detail: string };

/** Gives a file that meets the schema. The draft is only read. */
export async function author<Answer extends LearningContent>(
  { workers, scope }: { workers: Workers; scope: Scope },
  { draft, habits, prompt, answer, faults, fileOf }: Commission<Answer>,
): Promise<Authored<Answer>> {
  const known = new KnownPaths(draft.paths().filter((path) => !scope.hidden(path)));
  let hasHeardOfDead = false;

  const check = (given: Answer): string[] => {
    const own = faults?.(given) ?? [];
    if (own.length > 0) return own;
    // Judged by itself, so that no fault is put to the worker that lies in the part of an old file which stays.
    const written = { path: fileOf(given).path, text: renderLearning(given, '2000-01-01') };
    // A lesson may be about a file that is gone, so a dead path is sent back only once.
    const dead = deadReferences(written, known).filter(({ kind }) => kind === 'link' || !hasHeardOfDead);
    hasHeardOfDead = true;
    return [
      ...frontMatterProblems(written).map(({ message }) => message),
      ...dead.map((reference) => `${describeDead(reference, known)} Correct it, or leave it out.`),
    ];
  };

  const shared = tagged('store_habits', habits.describe());
  const result = await workers.run({
    role: 'author',
    system,
    shared,
    prompt,
    tools: readTools(draft, scope),
    answer,
    check,
  });
  if (!result.ok) return { ok: false, detail: result.detail };
  const respelt = habits.respell(result.answer);
  return { ok: true, file: fileOf(respelt), answer: respelt };
}
