import * as z from 'zod';
import { count } from '../../../text/words.ts';
import { tagged } from '../../../worker/prompt.ts';
import { assemble, type Deepening } from '../assemble.ts';
import { criteriaOf } from '../plan/criteria.ts';
import { renderRecord } from '../record.ts';
import { type Finding, jsonLines } from './findings.ts';
import sliceRules from './prompts/writer-slice.md';
import brief from './prompts/writer.md';
import { ask, paragraphs, type Run } from './run.ts';

const text = z.string().trim().min(1);
const edit = z.object({
  section: z.int().describe("The section's id."),
  text: z.string().min(1).describe('All of its new text, without its heading or the sections under it.'),
  why: text.describe('For the record: what changed and why, in a sentence or two.'),
});
const applied = z.object({
  finding: z.string().describe("The finding's id."),
  quote: text.describe('A sentence of your new text that carries it out, copied exactly.'),
});
const answer = z.object({
  edits: z.array(edit),
  applied: z.array(applied),
  checks_first: z.array(text).describe('Assumptions to verify before building, each with how.'),
  order_of_work: z.array(text).describe('The steps, in order.'),
  fast_follows: z.array(text).describe('Worth doing right after, and not needed to ship.'),
  deferred: z.array(z.object({ item: text, stopgap: text.describe('What keeps it safe until then.') })),
});
export type Writing = z.output<typeof answer>;

/** An earlier try, and what the reviewer found in it. */
interface Revision {
  writing: Writing;
  problems: readonly object[];
}

export interface Written {
  writing: Writing;
  deepening: Deepening;
}

/** A plan that has passed every check, or why there is none. `faults` are those of the writer's last answer. */
export async function write(
  run: Run,
  findings: readonly Finding[],
  isSlice: boolean,
  revision?: Revision,
): Promise<Written | { detail: string; faults: string[] }> {
  const { manifest } = run;
  const deepeningOf = (writing: Writing): Deepening => ({
    rewrites: writing.edits.map(({ section, ...rest }) => ({ section: manifest.sections[section - 1]!, ...rest })),
    record: renderRecord(manifest, findings, writing, run.ports.now()),
    due: findings
      .filter(({ rating }) => rating === 'must change')
      .map(({ id, title }) => ({ id, title, quote: writing.applied.find(({ finding }) => finding === id)?.quote })),
    isSlice,
  });
  const criteria = criteriaOf(manifest.files).map((criterion) => criterion.text);
  let faults: string[] = [];

  const result = await ask(
    run,
    {
      role: revision ? 'reviser' : 'writer',
      system: brief,
      shared: run.context,
      prompt: paragraphs(
        tagged('findings', jsonLines(findings)) || 'The judges kept no finding.',
        tagged('criteria', criteria.join('\n')),
        isSlice && sliceRules.trim(),
        tagged('earlier_record', manifest.record),
        revision && tagged('first_try', JSON.stringify(revision.writing, null, 1)),
        revision && tagged('review', jsonLines(revision.problems)),
      ),
      tools: run.tools,
      answer,
      check: (writing) => {
        faults = idFaults(writing, manifest.sections.length, findings);
        if (faults.length === 0) faults = assemble(manifest.files, deepeningOf(writing)).faults;
        return faults;
      },
    },
    ({ edits }) => `rewrote ${count(edits.length, 'section')}, and every check passed`,
    1,
  );
  return result.ok
    ? { writing: result.answer, deepening: deepeningOf(result.answer) }
    : { detail: result.detail, faults };
}

function idFaults({ edits, applied }: Writing, sections: number, findings: readonly Finding[]): string[] {
  const ids = edits.map(({ section }) => section);
  return [
    ...ids.filter((id) => id < 1 || id > sections).map((id) => `There is no section ${id}.`),
    ...ids.filter((id, i) => ids.indexOf(id) < i).map((id) => `Section ${id} has two edits. Make them one.`),
    ...edits.filter(({ text }) => !text.trim()).map(({ section }) => `Section ${section} may not be emptied.`),
    ...applied.flatMap(({ finding }) => (findings.some(({ id }) => id === finding) ? [] : `There is no ${finding}.`)),
  ];
}
