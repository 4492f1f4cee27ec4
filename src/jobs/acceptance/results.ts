// The ways that acceptance can end.
import { blocks, code, type Markdown, md } from '../../markdown/write.ts';
import type { Delivery } from '../../suite/delivery.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { count } from '../../text/words.ts';
import type { JobResult, Ports } from '../job.ts';
import type { AcceptanceSuite, NoSuite } from './author.ts';
import type { Order } from './order.ts';
import { testsOf } from './report.ts';

interface Work {
  referee: Referee;
  delivery: Delivery;
  delivered: boolean;
}

export function notWritten({ stopReason, reason }: NoSuite, { referee, delivery }: Work): JobResult {
  const needsConfig = stopReason === 'needs-config';
  const report = {
    headline: needsConfig ? 'the config or a test must change first' : 'no suite was accepted',
    body: blocks(
      md`${reason}`,
      needsConfig && md`The suite runs as ${code(referee.suite.commands.command)} (\`suite.command\`).`,
    ),
    notes: [...delivery.notes(), ...referee.notes()],
  };
  return { status: 'failed', stopReason, report, fields: { files: [], tests: [], reason } };
}

export function written(
  { host }: Ports,
  { plan, contract }: Order,
  suite: AcceptanceSuite,
  body: Markdown,
  { referee, delivery, delivered }: Work,
): JobResult {
  const { files, commit, objections } = suite;
  const tests = testsOf(suite).map(({ id, status }) => ({ id, status }));
  const reviewed = objections.length === 0 ? 'written' : 'objections';
  const stopReason = delivered ? reviewed : 'not-delivered';
  const build = plan ? host.command('implement', plan.name) : host.command('fix-integration');
  return {
    status: stopReason === 'written' ? 'success' : 'partial',
    stopReason,
    report: {
      headline: `${count(tests.length, 'test')} for ${contract.name}${delivered ? '' : ', but the branch was not moved'}`,
      body,
      notes: [...delivery.notes(), ...referee.notes()],
      next: delivered ? md`Read the tests, then ask for ${code(build)}.` : undefined,
    },
    fields: { files, commit: commit && delivery.idOf(commit), tests, objections, delivered },
  };
}
