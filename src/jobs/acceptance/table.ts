// The author's table of tests, and code's check of it against the report and the contract.
import * as z from 'zod';
import { routeFinder, routeName } from '../../plans/slice/endpoints.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { TestCase } from '../../suite/reports/results.ts';
import { clip, oneLine } from '../../text/cut.ts';
import type { Contract } from './contract.ts';

export const KINDS = ['good', 'bad', 'no-login', 'other-user', 'twice'] as const;
type Kind = (typeof KINDS)[number];

const kind = z.enum(KINDS).describe("Good input, bad input, no login, another user's record, or a write sent twice.");

export const answer = z.object({
  outcome: z.enum(['written', 'blocked']),
  reason: z.string().describe('Written: the suite in a sentence. Blocked: the exact change that a person must make.'),
  pattern: z
    .string()
    .default('')
    .describe('The path of the existing integration test that you followed, if there is one.'),
  tests: z
    .array(
      z.object({
        test: z.string().describe('Its id as run_tests shows it, or its title where that is unique.'),
        covers: z
          .array(z.string())
          .describe('The routes, as in "POST /todos/:id", or cases, as in "TC-1", that it exercises. It may be empty.'),
        kind,
        node: z.string().optional().describe('Where nodes are listed: the first node after which it can pass.'),
      }),
    )
    .default([]),
  not_applicable: z
    .array(z.object({ route: z.string(), kind, why: z.string().min(1) }))
    .default([])
    .describe('Kinds of test that make no sense for a route, such as bad input where it takes none.'),
  nodes_without_tests: z
    .array(z.object({ node: z.string(), why: z.string().min(1) }))
    .default([])
    .describe('Nodes that turn no test from red to green, such as a refactor, unless they say why already.'),
});

export type Answer = z.output<typeof answer>;
export type Row = Omit<Answer['tests'][number], 'test'> & { test: TestCase };

/** What a failure looks like when the test itself, or the place where it runs, is at fault. */
const CANNOT_RUN =
  /\b(?:ReferenceError|NameError|ECONNREFUSED|EADDRINUSE|ENOTFOUND)\b|\b\w+ is not defined\b|Cannot find package|fixture '\w+' not found/;

export function cannotRun(tests: readonly TestCase[]): string[] {
  return tests
    .map(({ id, status, message }) => ({ id, status, error: message.split(/\n\s*at /)[0]! }))
    .filter(({ status, error }) => status === 'failed' && CANNOT_RUN.test(error))
    .map(
      ({ id, error }) => `${id} cannot run, which is not the same as a missing feature: ${clip(oneLine(error), 200)}`,
    );
}

/** Finds each test of the table in the report, among the new ones first. */
export function readTable(
  { tests }: Answer,
  report: readonly TestCase[],
  added: readonly TestCase[],
): { rows: Row[]; faults: string[] } {
  const [rows, faults]: [Row[], string[]] = [[], []];
  for (const row of tests) {
    const isNamed = ({ id, name }: TestCase): boolean => name === row.test || id.endsWith(` > ${row.test}`);
    const found = [report.filter(({ id }) => id === row.test), added.filter(isNamed), report.filter(isNamed)].find(
      (some) => some.length > 0,
    );
    if (found?.length === 1) rows.push({ ...row, test: found[0]! });
    else if (found) faults.push(`"${row.test}" names ${found.length} tests. Give its id, as in "${found[0]!.id}".`);
    else faults.push(`"${row.test}" is not in the suite's report.`);
  }
  const silenced = rows
    .filter(({ test }) => test.expectedFailure)
    .map(({ test }) => `${test.id} is marked as expected to fail.`);
  // A chained test is skipped when an earlier step fails. With no failure, its author skipped it.
  const unrun = rows.some(({ test }) => test.status === 'failed')
    ? []
    : rows.flatMap(({ test }) => (test.status === 'skipped' ? `${test.id} is skipped. Make it run.` : []));
  return { rows, faults: [...faults, ...silenced, ...unrun] };
}

/** Whether a row's words name this route of the contract. */
export function namesRoute(words: string, route: Contract['routes'][number], { routes }: Contract): boolean {
  const [method = '', path = ''] = words.trim().split(/[\s?]+/);
  return routeFinder(routes)({ method: method.toUpperCase(), path }) === route;
}

/** What the contract asks for and the table lacks. */
export function gaps(contract: Contract, rows: readonly Row[], { not_applicable }: Answer): string[] {
  const routeGaps = contract.routes.flatMap((route) => {
    const tested = rows
      .filter(({ covers }) => covers.some((words) => namesRoute(words, route, contract)))
      .map((row) => row.kind);
    const excused = not_applicable
      .filter((one) => one.kind !== 'good' && namesRoute(one.route, route, contract))
      .map((one) => one.kind);
    const needed: Kind[] = ['good', 'bad'];
    if (route.needsLogin || tested.includes('no-login')) needed.push('no-login', 'other-user');
    if (!/^(?:GET|HEAD|OPTIONS)$/.test(route.method)) needed.push('twice');
    const missing = needed.filter((one) => !tested.includes(one) && !excused.includes(one));
    return missing.length > 0
      ? `${routeName(route)} has no test of the kind ${missing.join(', ')}. Add one, or list it under not_applicable.`
      : [];
  });
  const covered = new Set(rows.flatMap(({ covers }) => covers.map((id) => id.toUpperCase())));
  const caseGaps = contract.cases.filter((id) => !covered.has(id.toUpperCase())).map((id) => `No test covers ${id}.`);
  return [...(rows.length === 0 ? ['The table lists no test.'] : []), ...routeGaps, ...caseGaps];
}

/** A node is proved only by a test that is red before it, so each needs one or a reason. */
export function nodeGaps(
  nodes: readonly WorkNode[],
  rows: readonly Row[],
  { nodes_without_tests }: Answer,
  added: readonly TestCase[],
): string[] {
  if (nodes.length === 0) return [];
  const ids = nodes.map(({ id }) => id);
  const isRed = ({ status }: TestCase): boolean => status !== 'passed';
  const given = new Set(rows.filter(({ node = '' }) => ids.includes(node)).map(({ test }) => test.id));
  const loose = new Set(
    [...rows.map(({ test }) => test), ...added]
      .filter((test) => isRed(test) && !given.has(test.id))
      .map(({ id }) => id),
  );
  const unproved = nodes.filter(
    ({ id, status, no_tests_reason }) =>
      status !== 'done' &&
      status !== 'skipped' &&
      !no_tests_reason &&
      !nodes_without_tests.some(({ node }) => node === id) &&
      !rows.some((row) => row.node === id && isRed(row.test)),
  );
  return [
    ...[...loose].map((id) => `${id} does not pass and has no node. Give it one of: ${ids.join(', ')}.`),
    ...unproved.map(({ id }) => `The node ${id} has no failing test. Add one, or list it under nodes_without_tests.`),
  ];
}
