import { code, type Markdown, md } from '../../markdown/write.ts';
import type { Comparison } from '../compare.ts';
import type { SuiteRun } from '../run.ts';

/** Every rule by which the referee rejects a draft. */
const RULES = {
  empty: 'the draft is empty',
  scope: 'it changes a path outside the scope',
  protected: 'it changes a protected file',
  uncommitted: 'it leans on a file that will not be committed',
  secret: 'it contains a secret',
  dependencies: 'its dependencies cannot be installed',
  conflict: 'it conflicts with a change that was accepted meanwhile',
  timeout: 'the suite hangs on it',
  'no-report': 'the runner ended early or left no fresh report',
  tampered: 'a protected file changed while the suite ran',
  build: 'it breaks the build or the loading of tests',
  vanished: 'it makes a test vanish',
  skipped: 'it turns a test skipped or expected-to-fail',
  regression: 'it breaks a passing test',
  'new-failure': 'it adds a failing test',
  check: 'it breaks a check',
  'no-progress': 'it makes no progress',
  gamed: 'the reviewer found that it games the test',
  unreviewed: 'the reviewer gave no approval',
};

export type Rule = keyof typeof RULES;

export interface Rejection {
  rule: Rule;
  /** One line that names the paths or tests. */
  detail: string;
  /** Failures and output, for the worker. */
  evidence?: string;
}

/** A draft merged onto the head, and what the suite said of it. */
export interface Trial {
  /** The head that it was judged against. */
  head: string;
  tree: string;
  /** The paths that differ from the head. */
  files: string[];
  run: SuiteRun;
  comparison: Comparison;
}

export type Verdict = { trial: Trial; rejection?: undefined } | { trial?: Trial; rejection: Rejection };

export function describeRejection({ rule, detail }: Rejection): string {
  return `Rejected by the rule "${rule}": ${RULES[rule]}.${detail && ` ${detail}`}`;
}

/** For a report. */
export function showRejection({ rule, detail }: Rejection): Markdown {
  return md`Rejected by the rule ${code(rule)}: ${RULES[rule]}. ${detail}`;
}
