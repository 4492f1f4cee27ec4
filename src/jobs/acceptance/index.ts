import { InputError } from '../../errors.ts';
import { blocks, code, md } from '../../markdown/write.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import { loadNodes } from '../../plans/nodes.ts';
import { checkPlansWritable, openPlans } from '../../plans/store.ts';
import { findWorkplace, propose, sliceBranch } from '../../plans/workplace.ts';
import { Draft } from '../../repo/draft.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import { count } from '../../text/words.ts';
import type { Job, JobRequest, JobResult, Ports } from '../job.ts';
import { writeSuite } from './author.ts';
import { contractOfClient, contractOfPlan } from './contract.ts';
import { recordTests } from './record.ts';
import { showSuite, testsOf } from './report.ts';

export { contractOfPlan, recordTests, showSuite, writeSuite };

export const acceptance: Job = {
  name: 'acceptance',
  summary: 'Write the acceptance suite',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  runsCode: true,
  run,
};

async function run({ words, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const { host, repo, scope } = ports;
  const plans = await openPlans(ports);
  const clues = { name: words.join(' '), subject, branch: host.start.branch };
  const plan = clues.name ? await requireSlice(plans, clues) : await findSlice(plans, clues);
  if (plan?.retired) throw new InputError(`${plan.name} is retired. Plan or describe the new work first.`);
  const nodes = (plan && (await loadNodes(plans, plan))) ?? [];
  if (nodes.length > 0) await checkPlansWritable(ports);
  const place = await findWorkplace(
    ports,
    subject,
    plan ? sliceBranch(plan.name) : `slicewright/acceptance-${subject?.number ?? 'suite'}`,
  );
  const contract = plan
    ? await contractOfPlan(plans, plan)
    : await contractOfClient(await Draft.open(repo, place.commit), scope);

  const referee = await Referee.open(ports, place.commit, { mayBeEmpty: true });
  const delivery = new Delivery(ports, referee, { job: acceptance.name, ...place });
  const authored = await writeSuite(ports, referee, contract, nodes);
  const { suite } = authored;
  if (!suite) {
    const needsConfig = authored.stopReason === 'needs-config';
    const body = blocks(
      md`${authored.reason}`,
      needsConfig && md`The suite runs as ${code(referee.suite.commands.command)} (\`suite.command\`).`,
    );
    const report = {
      headline: needsConfig ? 'the config or a test must change first' : 'no suite was accepted',
      body,
      notes: referee.notes(),
    };
    return {
      status: 'failed',
      stopReason: authored.stopReason,
      report,
      fields: { files: [], tests: [], reason: authored.reason },
    };
  }

  const { ok: delivered } = await delivery.deliver();
  if (plan && delivered) await recordTests(ports, plan, nodes, suite);
  const body = showSuite(suite, contract, suite.commit === undefined ? undefined : delivery.show(suite.commit));
  const title = `Add the acceptance suite for ${contract.name}`;
  const isNewWork = delivered && suite.commit && place.isNew;
  const proposal = isNewWork ? await propose(ports, { branch: place.branch!, title, body, draft: true }) : undefined;
  const tests = testsOf(suite).map(({ id, status }) => ({ id, status }));
  return {
    status: delivered && suite.objections.length === 0 ? 'success' : 'partial',
    stopReason: suite.objections.length === 0 ? 'written' : 'objections',
    report: {
      headline: `${count(tests.length, 'test')} for ${contract.name}`,
      body: blocks(proposal?.where, body),
      notes: [...delivery.notes(), ...referee.notes()],
      next: md`Read the tests, then ask for ${code(plan ? host.command('implement', plan.name) : host.command('fix-integration'))}.`,
    },
    fields: {
      files: suite.files,
      commit: suite.commit && delivery.idOf(suite.commit),
      tests,
      objections: suite.objections,
      delivered,
    },
  };
}
