import {
  blocks,
  code,
  type Content,
  fence,
  fold,
  join,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import { countTests } from '../../suite/reports/results.ts';
import { isGreen } from '../../suite/run.ts';
import { clip } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import { showFixes } from '../fix-integration/index.ts';
import type { Ports } from '../job.ts';
import type { Chain } from './chain.ts';
import { isSettled, namedTests } from './graph.ts';

interface Step {
  name: string;
  /** Absent when the step is no reason for a draft. */
  shortfall?: string;
  result: string;
}

/** What stopped the chain, or else the first step that fell short. Nothing when the slice is finished. */
export function shortfallOf(chain: Chain): string | undefined {
  if (chain.stop) return chain.stop.stopReason;
  return chain.delivered ? stepsOf(chain).find((step) => step.shortfall)?.shortfall : 'not-delivered';
}

function stepsOf({ acceptance, order, graph, referee, audit, hardening }: Chain): Step[] {
  const { passed, failed, skipped } = countTests(referee.head.run.tests);
  const done = order.nodes.filter(({ status }) => status === 'done');
  const isBlocked = order.nodes.some(({ status }) => status === 'blocked');
  const awaitsApproval = !isBlocked && [...graph.accounts.values()].some((account) => account.awaitsApproval);
  const step = (name: string, isMet: boolean, shortfall: string, result: string): Step => ({
    name,
    result,
    ...(!isMet && { shortfall }),
  });
  const named = namedTests(order.nodes).size;
  const objections = acceptance?.objections ? `; the reviewer has ${count(acceptance.objections, 'objection')}` : '';
  return [
    step(
      'Acceptance suite',
      acceptance?.objections === 0,
      'objections',
      acceptance ? `${count(named, 'test')} to turn green${objections}` : 'not done',
    ),
    step(
      'Nodes',
      order.nodes.every(isSettled),
      awaitsApproval ? 'awaiting-approval' : 'blocked',
      `${done.length} of ${order.nodes.length} done`,
    ),
    step('Suite', isGreen(referee.head.run), 'suite-red', `${passed} passed, ${failed} failed, ${skipped} skipped`),
    step(
      'Audit',
      audit?.verdict === 'COMPLIANT',
      'audit',
      audit?.verdict ? `${audit.verdict}, ${audit.score}/100` : 'not done',
    ),
    order.skipHarden || hardening?.stopReason === 'no-functions'
      ? { name: 'Hardening', result: order.skipHarden ? 'skipped, as asked' : 'no function to measure' }
      : step('Hardening', hardening?.verdict === 'passed', 'hardening', hardening?.headline ?? 'not done'),
  ];
}

export function showChain(chain: Chain, auditSection: Markdown | undefined): Markdown {
  const error = chain.stop?.error;
  const { order, graph, delivery, acceptance, hardening } = chain;
  const nodes = order.nodes.map((node): Content[] => {
    const { commit, detail = '' } = graph.accounts.get(node.id) ?? {};
    const proof = node.acceptance_tests?.length || `none: ${clip(node.no_tests_reason ?? '', 200)}`;
    return [
      md`${code(node.id)} ${node.title}`,
      node.status,
      proof,
      join([commit && delivery.show(commit), clip(detail, 600)], ' '),
    ];
  });
  return blocks(
    table(
      ['Step', 'Result'],
      stepsOf(chain).map(({ name, shortfall, result }) => [name, `${shortfall ? '❌' : '✅'} ${result}`]),
    ),
    error !== undefined && (error.includes('\n') ? fence(error) : md`${error}`),
    section('Nodes', table(['Node', 'Status', 'Tests', 'This run'], nodes)),
    chain.fixes.iterations > 0 && fold('Fix loop', showFixes(chain.fixes, delivery)),
    acceptance?.section && fold('Acceptance suite', acceptance.section),
    auditSection && fold('Audit', auditSection),
    hardening &&
      fold(
        'Hardening',
        hardening.body((commit) => delivery.show(commit)),
      ),
  );
}

export function nextStep({ host }: Ports, chain: Chain): Markdown {
  if (!shortfallOf(chain)) return md`Review the work and merge it.`;
  const { order, graph } = chain;
  const waiting = [...graph.accounts].flatMap(([id, { awaitsApproval }]) => (awaitsApproval ? id : []));
  // An approval and --skip-harden hold for one run, so the next command repeats them.
  const approved = order.nodes.flatMap((node) => (order.approved.has(node.id) && !isSettled(node) ? node.id : []));
  const flags = [...approved, ...waiting].flatMap((id) => ['--approve', id]);
  const again = code(
    host.command('implement', order.plan.name, ...flags, ...(order.skipHarden ? ['--skip-harden'] : [])),
  );
  return waiting.length > 0
    ? md`If you accept the risk, go on with ${again}.`
    : md`Mend what fell short, then go on with ${again}.`;
}
