import { InputError } from '../../errors.ts';
import { blocks, code, type Content, md } from '../../markdown/write.ts';
import { readIndex } from '../../plans/indexes.ts';
import { requestText } from '../../plans/request.ts';
import { readCases } from '../../plans/slice.ts';
import { checkPlansWritable, openPlans, planLink } from '../../plans/store.ts';
import type { Draft } from '../../repo/draft.ts';
import { count } from '../../text/words.ts';
import { tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import { openBriefing } from '../check-plan/index.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import system from './prompts/describer.md';
import { quoteSessionFile } from './session-file.ts';
import { findSession, isOutOfDate, saveSession, type Session } from './sessions.ts';
import { countsOf, specFaults, specShape } from './spec.ts';

export async function run({ words, options, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const asked = { text: requestText(subject, words.join(' '), options.file), issue: subject?.number };
  if (!asked.text) throw new InputError('Say what should change, as in: describe "Totals ignore the discount".');
  const plans = await openPlans(ports);
  const earlier = await findSession(plans, asked);
  if (earlier && !options.again && !isOutOfDate(earlier, asked)) {
    return resultOf(ports, earlier, undefined, [
      md`This request has a spec already. Add ${code('--again')} to write it anew.`,
    ]);
  }

  await checkPlansWritable(ports);
  ports.host.progress({ activity: 'Reading the code and writing the spec' });
  const briefing = await openBriefing(ports);
  const evidence = [
    tagged('request', asked.text),
    tagged('earlier_spec', earlier?.text),
    tagged('known_tags', await knownTags(plans, ports)),
    briefing.learnings.recall(asked.text),
  ];
  const result = await ports.workers.run({
    role: 'describer',
    system,
    shared: briefing.shared,
    prompt: evidence.filter(Boolean).join('\n\n'),
    tools: readTools(briefing.code, ports.scope),
    answer: specShape,
    check: (spec) => specFaults(spec, briefing.code, ports.scope),
  });
  if (!result.ok) {
    const body = md`The worker gave no spec that passes the checks: ${result.detail}. Nothing was saved.`;
    const next = 'Ask again, with more on where the change belongs and what should happen.';
    return { status: 'failed', stopReason: 'worker-failed', report: { headline: 'no spec was written', body, next } };
  }

  const { value: session, commit } = await saveSession(ports, asked, result.answer, earlier);
  const learningsUsed = briefing.learnings.note();
  return resultOf(ports, session, commit, learningsUsed ? [learningsUsed] : []);
}

async function knownTags(plans: Draft, { config }: Ports): Promise<string> {
  const rows = [...(await readIndex(plans, 'slices')), ...(await readIndex(plans, 'sessions'))];
  return [...new Set([...Object.keys(config.plans.domains), ...rows.flatMap(({ tags }) => tags)])].join(', ');
}

function resultOf(
  ports: Ports,
  { name, path, text }: Session,
  commit: string | undefined,
  notes: Content[],
): JobResult {
  const cases = readCases(path, text);
  return {
    status: 'success',
    stopReason: commit ? 'described' : 'unchanged',
    report: {
      headline: md`${name} has ${count(cases.length, 'case')}`,
      body: blocks(
        quoteSessionFile(text),
        md`Saved as ${planLink(ports, path)} on the branch ${code(ports.config.plans.branch)}.`,
      ),
      notes,
      next: md`Build it with ${code(ports.host.command('implement', name))}.`,
    },
    fields: { name, path, commit: commit ?? null, counts: countsOf(cases) },
  };
}
