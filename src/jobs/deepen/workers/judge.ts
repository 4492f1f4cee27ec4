import * as z from 'zod';
import { count } from '../../../text/words.ts';
import { tagged } from '../../../worker/prompt.ts';
import { backingOf, type Finding, jsonLines, RATINGS } from './findings.ts';
import brief from './prompts/judge.md';
import type { Recommendation } from './research.ts';
import { ask, paragraphs, type Run } from './run.ts';
import { bestOf, outranks } from './sources.ts';

const MOST_FINDINGS = 8;

const text = z.string().trim().min(1);
const kept = z.object({
  from: z.array(z.int()).min(1).describe('The ids of all the recommendations that make this point.'),
  rating: z.enum(RATINGS),
  title: text.max(200),
  text: text.describe('What the plan should say, and why. It must stand alone.'),
});
const dropped = z.object({
  id: z.int(),
  reason: text,
  lost_to: z.int().optional().describe('In a conflict, the id of the recommendation that won.'),
});
const answer = z.object({ findings: z.array(kept).max(MOST_FINDINGS), dropped: z.array(dropped) });
type Answer = z.output<typeof answer>;

/** One judge for each section that has recommendations. */
export async function judgeSections(run: Run, recommendations: readonly Recommendation[]): Promise<Finding[]> {
  run.ports.host.progress({ activity: 'Judging the recommendations' });
  const judged = run.manifest.focus.map(({ id }) => {
    const own = recommendations.filter(({ section }) => section === id);
    return own.length > 0 ? judge(run, id, own) : Promise.resolve([]);
  });
  return (await Promise.all(judged)).flat().map((finding, i) => ({ id: `finding-${i + 1}`, ...finding }));
}

async function judge(run: Run, section: number, own: readonly Recommendation[]): Promise<Omit<Finding, 'id'>[]> {
  const result = await ask(
    run,
    {
      role: `judge of section ${section}`,
      system: brief,
      shared: run.context,
      prompt: paragraphs(`Judge section ${section}.`, tagged('recommendations', jsonLines(own))),
      tools: run.tools,
      answer,
      check: (given) => faultsOf(given, own),
    },
    ({ findings, dropped }) =>
      [
        `${count(own.length, 'recommendation')} became ${count(findings.length, 'finding')}`,
        ...dropped.map(({ id, reason }) => `dropped "${own.find((one) => one.id === id)!.title}": ${reason}`),
      ].join('; '),
  );
  if (!result.ok) {
    const titles = own.map(({ title }) => title).join('; ');
    run.gaps.push(`The judge of section ${section} failed twice (${result.detail}), so these went unused: ${titles}.`);
    return [];
  }
  return result.answer.findings.map(({ from, ...finding }) => {
    return { section, ...finding, ...backingOf(own.filter(({ id }) => from.includes(id))) };
  });
}

function faultsOf({ findings, dropped }: Answer, own: readonly Recommendation[]): string[] {
  const named = [...findings.flatMap(({ from }) => from), ...dropped.map(({ id }) => id)];
  const sourcesOf = (ids: readonly number[]): Recommendation['source'][] =>
    own.filter(({ id }) => ids.includes(id)).map(({ source }) => source);
  const conflicts = dropped.flatMap(({ id, lost_to }) => {
    if (lost_to === undefined) return [];
    const winner = findings.find(({ from }) => from.includes(lost_to));
    if (!winner) return `${id} lost to ${lost_to}, which is in no finding.`;
    const [lost, won] = [bestOf(sourcesOf([id])), bestOf(sourcesOf(winner.from))];
    return outranks(lost, won) ? `${id} (${lost}) outranks ${lost_to} (${won}), so it wins their conflict.` : [];
  });
  return [
    ...named.filter((id) => !own.some((one) => one.id === id)).map((id) => `There is no recommendation ${id}.`),
    ...own
      .filter(({ id }) => named.filter((other) => other === id).length !== 1)
      .map(({ id }) => `Recommendation ${id} must be in exactly one place: one finding, or dropped.`),
    ...conflicts,
  ];
}
