import {
  blocks,
  code,
  type Content,
  fold,
  folded,
  join,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import { routeName } from '../../plans/slice/endpoints.ts';
import type { Delivery } from '../../suite/delivery.ts';
import { countTests, type TestCase } from '../../suite/reports/results.ts';
import { count } from '../../text/words.ts';
import type { AcceptanceSuite } from './author.ts';
import type { Contract } from './contract.ts';
import { KINDS, namesRoute } from './table.ts';

const HEADERS = ['Route', 'Good input', 'Bad input', 'No login', 'Other user', 'Sent twice'];

export function testsOf({ rows }: AcceptanceSuite): TestCase[] {
  return [...new Map(rows.map(({ test }) => [test.id, test])).values()];
}

export function showSuite(suite: AcceptanceSuite, contract: Contract, delivery: Delivery): Markdown {
  const { commit, rows, answer, files, objections } = suite;
  const { passed, failed, skipped } = countTests(testsOf(suite));
  const cells = (route: Contract['routes'][number]): Content[] =>
    KINDS.map((kind) => {
      const tests = rows.filter(
        (row) => row.kind === kind && row.covers.some((words) => namesRoute(words, route, contract)),
      );
      return tests.length || '–';
    });
  const excuses = answer.not_applicable.map(({ route, kind, why }) => md`${code(route)}, ${kind}: ${why}`);
  return blocks(
    commit
      ? md`${delivery.show(commit)} adds ${join(files.map(code))}.`
      : md`The suite was already there, so nothing was added.`,
    md`${count(passed + failed + skipped, 'test')}. When they were written, ${failed} ran and failed for a missing feature, ${passed} passed and ${skipped} waited on an earlier step.`,
    folded(
      contract.routes,
      (routes) =>
        table(
          HEADERS,
          routes.map((route) => [code(routeName(route)), ...cells(route)]),
        ),
      20,
    ),
    excuses.length > 0 && fold('Left out as not applicable', list(excuses)),
    !suite.hasPattern &&
      md`**Warning:** the repository has no pattern to follow yet, so these tests may fix the wrong design in place. Read them before you build on them.`,
    showObjections(objections),
  );
}

export function showObjections(objections: readonly string[]): Markdown {
  return section('The reviewer still objects', list(objections));
}
