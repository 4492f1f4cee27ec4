// retire-session: rolls finished session plans up into the slices that they belong to. It needs no model.
import { code, folded, md, table } from '../../markdown/write.ts';
import { COMPLETED } from '../../plans/layout.ts';
import { openPlans, planLink, updatePlans } from '../../plans/store.ts';
import { count } from '../../text/words.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { finishedTest, type Session } from './finished.ts';
import { type Retired, rollUp } from './roll-up.ts';

export async function run({ options }: JobRequest, ports: Ports): Promise<JobResult> {
  const isFinished = finishedTest(ports.host);
  if (!options['dry-run']) return save(ports, isFinished);
  return resultOf(ports, await rollUp(await openPlans(ports), ports, isFinished), { dryRun: true });
}

/** Retires one session plan if it is finished, as it is when its pull request has merged. */
export async function retireOneSession(
  ports: Ports,
  name: string,
  { merged }: { merged: boolean },
): Promise<JobResult> {
  const isFinished = finishedTest(ports.host);
  const result = await save(ports, (session) => session.name === name && (merged || isFinished(session)));
  if (result.stopReason === 'retired') return result;
  const report = { ...result.report, headline: md`the session plan ${name} is not finished` };
  return { ...result, status: 'failed', stopReason: 'not-finished', report };
}

async function save(ports: Ports, isFinished: (session: Session) => boolean | Promise<boolean>): Promise<JobResult> {
  const message = (retired: Retired[]): string =>
    [`Retire ${count(retired.length, 'session plan')}\n`, ...retired.map((one) => `${one.name}: ${one.domain}`)].join(
      '\n',
    );
  const { value, commit } = await updatePlans(ports, message, (plans) => rollUp(plans, ports, isFinished));
  return resultOf(ports, value, { dryRun: false, commit });
}

function resultOf(ports: Ports, retired: Retired[], run: { dryRun: boolean; commit?: string }): JobResult {
  const fields = { retired: retired.map(({ name, domain }) => ({ name, domain })), ...run };
  if (retired.length === 0) {
    const body = md`A session plan is finished when its row in \`sessions/INDEX.md\` says DONE or, on GitHub, when its issue was closed as completed.`;
    return { status: 'success', stopReason: 'nothing-to-do', report: { headline: 'nothing to retire', body }, fields };
  }

  const cells = ({ name, domain, archived }: Retired): Parameters<typeof table>[0] => [
    archived && !run.dryRun ? planLink(ports, archived, name) : name,
    run.dryRun ? domain : planLink(ports, `released/${domain}/${COMPLETED}`, domain),
  ];
  const report = {
    headline: `${run.dryRun ? 'would retire' : 'retired'} ${count(retired.length, 'session plan')}`,
    body: folded(retired, (some) => table(['Session plan', 'Domain'], some.map(cells))),
    notes: retired.flatMap(({ name, archived }) =>
      archived ? [] : md`${code(name)} has a row but no file to archive.`,
    ),
    next: run.dryRun
      ? md`Nothing was changed. To go ahead, ask for ${code(ports.host.command('retire-session'))}.`
      : undefined,
  };
  return { status: 'success', stopReason: run.dryRun ? 'dry-run' : 'retired', report, fields };
}
