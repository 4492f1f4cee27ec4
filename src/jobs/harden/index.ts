import type { CheckRun } from '../../hosts/host.ts';
import { blocks, code, link, type Markdown, md } from '../../markdown/write.ts';
import { propose } from '../../plans/workplace.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { type GateOptions, runGate } from './gate.ts';
import { advise, conclude, type Hardening, showScore } from './outcome.ts';
import { findTarget, type Target } from './target.ts';
import { ADDS_TESTS } from './tester.ts';

const CONCLUSIONS = { passed: 'success', failed: 'failure', 'not-measured': 'neutral' } as const;
const MOST_ANNOTATIONS = 50;

/**
 * Holds what changed between `base` and the referee's head to the gate, and adds tests through that referee. It moves
 * no ref. Being stopped is not thrown: it is the outcome's `stopReason`.
 */
export async function hardenGate(ports: Ports, referee: Referee, options: GateOptions): Promise<Hardening> {
  return conclude(await runGate(ports, referee, options), ports.config.harden['max-crap']);
}

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const target = await findTarget(request, ports);
  const reportOnly = request.options['report-only'] === true;
  const referee = await Referee.open(ports, target.head);
  const delivery = new Delivery(ports, referee, { job: 'harden', ...target.destination });
  if (!reportOnly) await delivery.resume(ADDS_TESTS);

  const outcome = await hardenGate(ports, referee, { ...target, reportOnly });
  const { ok: delivered } = await delivery.deliver();
  const body = blocks(
    target.description,
    outcome.body((commit) => delivery.show(commit)),
  );

  const hasCommits = referee.head.commit !== target.head;
  const next = hasCommits && delivered ? await offerTests(ports, target, outcome, body) : undefined;
  // A new branch's first commit is the default branch's, which is not this job's to mark.
  if (delivered && (hasCommits || !target.destination.isNew)) {
    await ports.host.setCheckRun(checkRun(ports, referee.head.commit, outcome, body));
  }

  const short =
    hasCommits || (outcome.verdict === 'not-measured' && outcome.score !== undefined) ? 'partial' : 'failed';
  return {
    status: outcome.verdict === 'passed' && delivered ? 'success' : short,
    stopReason: outcome.stopReason,
    report: { headline: outcome.headline, body, notes: [...delivery.notes(), ...referee.notes()], next },
    fields: {
      verdict: outcome.verdict,
      score: outcome.score ?? null,
      gate: ports.config.harden['max-crap'],
      rounds: Math.max(0, outcome.measurements.length - 1),
      functions: outcome.measurements.at(-1)?.scored ?? [],
      notMeasured: outcome.measurements.at(-1)?.unmeasured ?? [],
      added: outcome.tries.flatMap(({ target: { name }, added }) =>
        added ? { function: name, ...added, commit: delivery.idOf(added.commit) } : [],
      ),
      delivered,
      error: outcome.fault?.reason,
    },
  };
}

/** Says where the new tests are, unless that is where the request came from. */
async function offerTests(
  ports: Ports,
  target: Target,
  outcome: Hardening,
  body: Markdown,
): Promise<Markdown | undefined> {
  const { host } = ports;
  const { branch } = target.destination;
  if (!branch || branch === host.start.branch) return undefined;
  if (!target.needsPullRequest) return md`Review the new tests on ${link(code(branch), host.links.branch(branch))}.`;
  const title = 'Add tests that kill surviving mutants';
  return (await propose(ports, { branch, title, body, draft: outcome.verdict !== 'passed' })).where;
}

function checkRun({ config }: Ports, commit: string, outcome: Hardening, summary: Markdown): CheckRun {
  const gate = config.harden['max-crap'];
  const above = outcome.measurements.at(-1)?.scored.filter(({ crap }) => crap > gate) ?? [];
  const annotations = above.slice(0, MOST_ANNOTATIONS).map((found) => ({
    path: found.path,
    line: found.line,
    level: 'failure' as const,
    message: `${found.name} has CRAP ${showScore(found.crap)}. ${advise(found, gate)}`,
  }));
  const conclusion = CONCLUSIONS[outcome.verdict];
  return { name: 'Slicewright harden', commit, conclusion, title: outcome.headline, summary, annotations };
}
