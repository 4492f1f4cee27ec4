import * as z from 'zod';
import type { Ports } from '../../ports.ts';
import { Draft } from '../../repo/draft.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Failure } from '../run.ts';
import { testSource } from '../test-source.ts';
import { idLines } from './results.ts';
import system from './reviewer.md';
import { suspiciousSigns } from './signs.ts';
import type { Rejection, Trial } from './verdict.ts';

/** A reviewer must see all of a diff, so a longer one cannot be approved. */
const LONGEST_DIFF = 300_000;

const answer = z.object({ verdict: z.enum(['genuine', 'gamed']), reason: z.string() });

export interface Review {
  trial: Trial;
  tests: readonly Failure[];
  report: string | undefined;
  /** For work that has been reviewed before: no reviewer is started unless code flags something. */
  onlyIfFlagged?: boolean;
  signal: AbortSignal;
}

/** Has a fresh reviewer, which sees only the tests and the diff, say whether a draft games them. */
export async function review(
  { repo, scope, workers }: Ports,
  { trial, tests, report, onlyIfFlagged, signal }: Review,
): Promise<Rejection | undefined> {
  const written = trial.files.filter((path) => !scope.isManifest(path) || !/lock|\.sum$/.test(path));
  const [diff, source] = await Promise.all([
    repo.diff(trial.head, trial.tree, written, 12),
    Draft.open(repo, trial.head).then((head) => testSource(head, scope, tests)),
  ]);
  if (diff.length > LONGEST_DIFF) {
    return { rule: 'unreviewed', detail: `The diff is over the limit of ${LONGEST_DIFF} characters.` };
  }
  const signs = suspiciousSigns(diff, source, report);
  if (onlyIfFlagged && signs.length === 0) return undefined;

  const prompt = [
    tagged('tests_that_now_pass', idLines(tests, 20)),
    source,
    tagged('diff', diff),
    tagged('flagged_lines', signs.join('\n') || 'None.'),
  ];
  const result = await workers.run({
    role: 'reviewer',
    system,
    prompt: prompt.filter(Boolean).join('\n\n'),
    tools: [],
    answer,
    model: 'review',
    signal,
  });
  signal.throwIfAborted();
  if (!result.ok) return { rule: 'unreviewed', detail: `It gave no verdict: ${result.detail}.` };
  return result.answer.verdict === 'genuine' ? undefined : { rule: 'gamed', detail: result.answer.reason };
}
