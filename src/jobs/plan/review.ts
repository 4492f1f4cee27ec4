import * as z from 'zod';
import { md } from '../../markdown/write.ts';
import type { SliceFiles } from '../../plans/slice.ts';
import { tagged } from '../../worker/prompt.ts';
import { revise, type Workbench } from '../check-plan/index.ts';
import system from './prompts/review.md';

/** A round that changes less than this share of the text is the last. */
const SETTLED = 0.05;

/** Deep review of the design, round after round until it settles. */
export async function review(bench: Workbench): Promise<void> {
  const rounds = bench.ports.config.planning['review-rounds'];
  const earlier: string[] = [];
  const shares: number[] = [];
  while (shares.length < rounds && (shares.at(-1) ?? 1) >= SETTLED) {
    bench.ports.host.progress({ activity: `Reviewing the design, round ${shares.length + 1}` });
    const before = bench.files;
    const result = await revise(bench, {
      role: 'design reviewer',
      model: 'review',
      system,
      prompt: `${tagged('changes_in_earlier_rounds', earlier.join('\n'))}\n\nReview this design.`.trim(),
      answer: z.object({
        changes: z.array(z.string()).describe('Each flaw that you mended, a line each. Empty if you found none.'),
      }),
    });
    if (!result.ok) {
      bench.notes.push(md`The design review is not complete. The reviewer gave no answer: ${result.detail}.`);
      bench.fellShort = true;
      return;
    }
    earlier.push(...result.answer.changes);
    shares.push(changedShare(before, bench.files));
  }
  const percentages = shares.map((share) => `${(share * 100).toFixed(1)}%`);
  if (rounds > 0) bench.notes.push(`Text changed by each round of design review: ${percentages.join(', ')}.`);
}

/** By pairs of neighbouring words, so that a word changed in a long line counts little, and a rewrite counts in full. */
function changedShare(before: SliceFiles, after: SliceFiles): number {
  const pairsOf = (files: SliceFiles): string[] =>
    [...files.values()].flatMap((text) => text.split(/\s+/).map((word, i, words) => `${word} ${words[i + 1]}`));
  const [old, now] = [pairsOf(before), pairsOf(after)];
  const left = new Map<string, number>();
  for (const pair of old) left.set(pair, (left.get(pair) ?? 0) + 1);
  let same = 0;
  for (const pair of now) {
    const times = left.get(pair) ?? 0;
    if (times > 0) same += 1;
    left.set(pair, times - 1);
  }
  return 1 - same / Math.max(old.length, now.length, 1);
}
