import * as z from 'zod';
import { tagged } from '../../../worker/prompt.ts';
import { type Finding, jsonLines } from './findings.ts';
import brief from './prompts/merge.md';
import { ask, type Run } from './run.ts';
import { outranks } from './sources.ts';

const conflict = z.object({
  keep: z.string().describe('The id of the finding that stands.'),
  drop: z.string().describe('The id of the finding that gives way.'),
  reason: z.string().trim().min(1),
});
const answer = z.object({ conflicts: z.array(conflict) });

/** The findings less those that lose a conflict with another section's. */
export async function mergeFindings(run: Run, findings: Finding[]): Promise<Finding[]> {
  if (new Set(findings.map(({ section }) => section)).size < 2) return findings;
  const byId = new Map(findings.map((finding) => [finding.id, finding]));
  const result = await ask(
    run,
    {
      role: 'merge judge',
      system: brief,
      shared: run.context,
      prompt: tagged('findings', jsonLines(findings)),
      tools: run.tools,
      answer,
      check: ({ conflicts }) =>
        conflicts.flatMap(({ keep, drop }) => {
          const [kept, dropped] = [byId.get(keep), byId.get(drop)];
          if (!kept || !dropped) return `There is no ${kept ? drop : keep}.`;
          if (conflicts.some((other) => other.drop === keep)) return `${keep} is both kept and dropped.`;
          const { source } = dropped;
          return outranks(source, kept.source) ? `${drop} (${source}) outranks ${keep} (${kept.source}).` : [];
        }),
    },
    ({ conflicts }) =>
      conflicts.map(({ drop, reason }) => `dropped "${byId.get(drop)!.title}": ${reason}`).join('; ') || 'no conflict',
  );
  if (result.ok) return findings.filter(({ id }) => !result.answer.conflicts.some(({ drop }) => drop === id));
  run.gaps.push(`The merge judge failed twice (${result.detail}), so conflicts between sections were not settled.`);
  return findings;
}
