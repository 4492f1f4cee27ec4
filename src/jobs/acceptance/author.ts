import { openLearnings } from '../../learnings/recall.ts';
import { routeName } from '../../plans/slice/endpoints.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import { attempt } from '../../suite/attempt.ts';
import type { Policy } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { showFailures } from '../../suite/referee/results.ts';
import { describeRejection } from '../../suite/referee/verdict.ts';
import { failuresOf } from '../../suite/run.ts';
import { head } from '../../text/cut.ts';
import { someOf } from '../../text/words.ts';
import { conventions, repositoryFiles, tagged } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import system from './author.md';
import type { Contract } from './contract.ts';
import { criticize } from './critic.ts';
import { answer, type Answer, cannotRun, gaps, nodeGaps, readTable, type Row } from './table.ts';

export interface AcceptanceSuite {
  /** Absent when the suite was there already. */
  commit: string | undefined;
  files: string[];
  rows: Row[];
  answer: Answer;
  /** What the reviewer still has against it. */
  objections: string[];
  /** Whether an existing test gave it a pattern to follow. */
  hasPattern: boolean;
}

export interface NoSuite {
  suite?: undefined;
  stopReason: 'needs-config' | 'rejected';
  reason: string;
}

/** How often the reviewer's findings go back to the author. */
const REWORKS = 2;

export const ADDS_SUITE: Policy = {
  tests: 'only',
  newFailures: true,
  progress: ({ comparison: { added } }) =>
    added.length === 0
      ? 'No new test appears in the report. Put the tests where the suite finds them, or submit blocked.'
      : cannotRun(added).slice(0, 5).join('\n') || undefined,
};

/** Has one fresh worker write the suite, and holds its table to the report, the contract and a reviewer. */
export async function writeSuite(
  ports: Ports,
  referee: Referee,
  contract: Contract,
  nodes: readonly WorkNode[],
): Promise<{ suite: AcceptanceSuite } | NoSuite> {
  ports.host.progress({ activity: 'Writing the acceptance suite' });
  let checked = { files: [] as string[], rows: [] as Row[], objections: [] as string[], hasPattern: false };
  let reworks = 0;

  const check = async (given: Answer, draft: Draft): Promise<string[]> => {
    if (given.outcome === 'blocked') return [];
    const { trial, rejection } = await referee.trial(draft, ADDS_SUITE);
    if (rejection && rejection.rule !== 'empty') return [describeRejection(rejection)];
    const added = trial?.comparison.added ?? [];
    const { rows, faults } = readTable(given, (trial ?? referee.head).run.tests, added);
    if (faults.length === 0) faults.push(...gaps(contract, rows, given), ...nodeGaps(nodes, rows, given, added));
    if (faults.length > 0) return faults;

    const named = rows.flatMap(({ test }) => (test.file && !ports.scope.hidden(test.file) ? test.file : []));
    const files = trial?.files ?? [];
    const { findings, failed } = await criticize(ports, contract, draft, [...new Set([...files, ...named])]);
    checked = {
      files,
      rows,
      objections: findings,
      hasPattern: draft.hadAtBase(given.pattern) && ports.scope.isTest(given.pattern),
    };
    return failed || reworks++ >= REWORKS ? [] : findings.map((finding) => `The reviewer: ${finding}`);
  };

  const result = await attempt<Answer>(ports, referee, {
    policy: ADDS_SUITE,
    task: async (draft) => ({
      role: 'test author',
      system,
      answer,
      ...(await brief(ports, referee, draft, contract, nodes)),
      check: async (given) => (await check(given, draft)).map((fault) => referee.suite.checkout.conceal(fault)),
    }),
    offers: ({ outcome }) => outcome === 'written' && checked.files.length > 0,
    message: ({ reason }) => `Add the acceptance suite for ${contract.name}\n\n${reason}`,
  });
  if (result.kind === 'failed')
    return { stopReason: 'rejected', reason: `The author gave no suite: ${result.detail}.` };
  if (result.kind === 'rejected') return { stopReason: 'rejected', reason: describeRejection(result.rejection) };
  if (result.answer.outcome === 'blocked') return { stopReason: 'needs-config', reason: result.answer.reason };
  return {
    suite: { ...checked, answer: result.answer, commit: result.kind === 'accepted' ? result.commit : undefined },
  };
}

async function brief(
  ports: Ports,
  referee: Referee,
  draft: Draft,
  contract: Contract,
  nodes: readonly WorkNode[],
): Promise<{ shared: string; prompt: string }> {
  const { scope, config } = ports;
  const { checkout, commands } = referee.suite;
  const { command, report } = commands;
  const learnings = await openLearnings(draft, ports);
  const existing = draft.paths().filter((path) => scope.isTest(path) && !scope.hidden(path));
  const failing = failuresOf(referee.head.run).map(({ id, message }) => ({
    id: checkout.conceal(id),
    message: checkout.conceal(message),
  }));
  const setting = [
    `The suite runs as: ${command}`,
    `Its report is read from: ${report ?? 'standard output'}`,
    ...Object.entries(config.suite.checks).map(([name, line]) => `The check ${name} runs as: ${line}`),
    config.scope.protect.length > 0 && `No file may be added under: ${config.scope.protect.join(', ')}`,
    `Existing test files: ${someOf(existing, 60) || 'none'}`,
  ];
  const listed = nodes.map(({ id, title, depends_on, acceptance_criteria, acceptance_tests, no_tests_reason }) =>
    JSON.stringify({ id, title, depends_on, acceptance_criteria, acceptance_tests, no_tests_reason }),
  );
  const prompt = [
    contract.text,
    tagged('must_be_covered', [...contract.routes.map(routeName), ...contract.cases].join('\n')),
    tagged('nodes', listed.join('\n'), {
      about:
        'The work is built in these pieces. Each is accepted only when the tests that you give it pass, so give a test to a node only if that node and those it depends on can make it pass.',
    }),
    repositoryFiles(draft, scope),
    tagged('suite', setting.filter(Boolean).join('\n')),
    tagged('already_failing', showFailures(failing, 400)),
    learnings.recall(`integration tests ${head(contract.text, 400)}`),
  ];
  return {
    shared: `${await conventions(draft, scope)}\n\n${learnings.critical}`,
    prompt: prompt.filter(Boolean).join('\n\n'),
  };
}
