import * as z from 'zod';
import type { Learnings } from '../../learnings/recall.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Scope } from '../../repo/scope.ts';
import { attempt } from '../../suite/attempt.ts';
import type { Briefing } from '../../suite/briefing.ts';
import type { Policy } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { showFailures } from '../../suite/referee/results.ts';
import { describeRejection } from '../../suite/referee/verdict.ts';
import type { Results, TestCase } from '../../suite/reports/results.ts';
import { testSource } from '../../suite/test-source.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { someOf } from '../../text/words.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import system from './builder.md';

const FILES_SHOWN = 10;
const LONGEST_FILE = 8000;
/** The git trailer that names the node which a commit built. */
const TRAILER = 'Slice-Node';

const answer = z.object({
  outcome: z.enum(['built', 'blocked']),
  summary: z
    .string()
    .describe('Built: what you did, in a sentence or two. Blocked: why, and what a person must change.'),
});

export type Built =
  { status: 'done'; commit?: string; detail: string } | { status: 'blocked'; commit?: undefined; detail: string };

/** The ids of a node's acceptance tests that do not pass in a run. One that is missing does not pass. */
export function redTests({ acceptance_tests = [] }: WorkNode, { tests }: Results): string[] {
  const green = new Set(tests.filter(({ status }) => status === 'passed').map(({ id }) => id));
  return acceptance_tests.filter((id) => !green.has(id));
}

/**
 * A node that another node, or a run that died before it could say so, has built. Its tests show that, since they were
 * red when they were written. For a node with none, its commit since `base` does.
 */
export async function builtEarlier(
  { repo, signal }: Ports,
  { head, suite }: Referee,
  node: WorkNode,
  base: string | undefined,
): Promise<Built | undefined> {
  const hasCommit = async (): Promise<boolean> => {
    const log = await repo.git(['log', `--format=%(trailers:key=${TRAILER},valueonly)`, `${base}..${head.commit}`]);
    return log.split('\n').includes(oneLine(node.id));
  };
  const hasTests = !!node.acceptance_tests?.length;
  const isShown = hasTests ? redTests(node, head.run).length === 0 : base !== undefined && (await hasCommit());
  if (!isShown) return undefined;
  for (const line of node.validate_cmds) if ((await suite.check(head.tree, line, signal)).code !== 0) return undefined;
  const proof = hasTests ? 'Earlier work had turned its tests green' : 'Its commit is on the branch';
  return { status: 'done', detail: `${proof}, and its commands pass.` };
}

/** Has one fresh worker build a node. A conflict with another node gives it one more try. */
export async function buildNode(ports: Ports, referee: Referee, briefing: Briefing, node: WorkNode): Promise<Built> {
  for (let tries = 1; ; tries++) {
    const result = await attempt(ports, referee, {
      policy: policyOf(node),
      task: async (draft) => {
        const prompt = await brief(ports, referee, draft, node, briefing.learnings);
        return { role: `builder ${node.id}`, system, shared: briefing.shared, prompt, answer };
      },
      offers: ({ outcome }) => outcome === 'built',
      message: ({ summary }) => commitMessage(node, summary),
    });
    if (result.kind === 'accepted') return { status: 'done', commit: result.commit, detail: result.answer.summary };
    if (result.kind === 'failed') return { status: 'blocked', detail: `The builder gave no answer: ${result.detail}.` };
    if (result.kind === 'declined') return { status: 'blocked', detail: result.answer.summary };
    if (result.rejection.rule === 'conflict' && tries === 1) continue;
    const refused = result.refused.slice(0, 3).map(({ detail }) => detail);
    return { status: 'blocked', detail: [describeRejection(result.rejection), ...refused].join(' ') };
  }
}

function policyOf(node: WorkNode): Policy {
  return {
    writes: node.writes.length > 0 ? node.writes : undefined,
    tests: node.writes.length > 0 ? 'in-writes' : 'add',
    dependencies: true,
    commands: node.validate_cmds,
    targets: node.acceptance_tests,
    progress: ({ run }) => {
      const red = redTests(node, run);
      return red.length > 0 ? `These acceptance tests do not pass: ${someOf(red)}.` : undefined;
    },
    review: ({ run }) => testsOf(node, run),
  };
}

function testsOf({ acceptance_tests = [] }: WorkNode, { tests }: Results): TestCase[] {
  return tests.filter(({ id }) => acceptance_tests.includes(id));
}

function commitMessage({ id, title, acceptance_tests = [] }: WorkNode, summary: string): string {
  const passing = acceptance_tests.length > 0 && ['Now passing:', ...acceptance_tests].join('\n- ');
  return [clip(oneLine(title), 72), clip(summary, 1000), passing, `${TRAILER}: ${oneLine(id)}`]
    .filter(Boolean)
    .join('\n\n');
}

async function brief(
  { scope }: Ports,
  referee: Referee,
  draft: Draft,
  node: WorkNode,
  learnings: Learnings,
): Promise<string> {
  const tests = testsOf(node, referee.head.run);
  const lines = (items: readonly string[]): string => items.join('\n');
  return [
    `Node: ${oneLine(`${node.id} (${node.title})`)}`,
    tagged('context', node.context),
    tagged('contract', node.contract_excerpt),
    tagged('acceptance_criteria', lines(node.acceptance_criteria)),
    tagged('done_when', node.done_when),
    tagged('may_write', lines(node.writes), { about: 'These alone, whatever else the scope allows.' }),
    tagged('commands_that_must_pass', lines(node.validate_cmds)),
    tagged('acceptance_tests', lines(node.acceptance_tests ?? []) || `None. ${node.no_tests_reason}`),
    tagged(
      'how_they_fail_now',
      referee.suite.checkout.conceal(
        showFailures(
          tests.filter(({ status }) => status === 'failed'),
          400,
        ),
      ),
    ),
    await testSource(draft, scope, tests),
    await filesToChange(draft, scope, node),
    learnings.recall(`${node.title} ${node.acceptance_criteria.join(' ')}`),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The files that a node names one by one, which its builder would otherwise spend a turn reading. */
async function filesToChange(draft: Draft, scope: Scope, { writes }: WorkNode): Promise<string> {
  const paths = writes.filter((path) => draft.has(path) && !scope.hidden(path)).slice(0, FILES_SHOWN);
  const texts = [...(await draft.readAll(paths))].filter(([, text]) => !text.includes('\0'));
  return texts.map(([path, text]) => taggedFile(path, text, LONGEST_FILE)).join('\n\n');
}
