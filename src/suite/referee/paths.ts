import { matcher } from '../../repo/paths.ts';
import type { Protection, Scope } from '../../repo/scope.ts';
import { someOf } from '../../text/words.ts';
import type { Suite } from '../suite.ts';
import { takesDependencies } from './dependencies.ts';
import type { Policy } from './policy.ts';
import type { Rejection } from './verdict.ts';

const WHAT: Record<Protection, string> = {
  configured: 'scope.protect lists it',
  control: 'it controls CI, git or agents',
  manifest: 'it is a manifest, lock file or build script',
  'runner-config': 'it belongs to the test runner',
  test: 'it is a test, fixture or snapshot',
};

export interface PathRules {
  scope: Scope;
  suite: Suite;
  /** Files that this job has protected, such as its acceptance suite. */
  frozen: ReadonlySet<string>;
}

/** Why a draft may not change a path under a policy, or nothing when it may. */
export function banOn(
  path: string,
  isNew: boolean,
  policy: Policy,
  { scope, suite, frozen }: PathRules,
): Rejection | undefined {
  const guarded = (why: string): Rejection => ({ rule: 'protected', detail: `${path} is protected: ${why}.` });
  const outside = (why: string): Rejection => ({ rule: 'scope', detail: `${path} is out of scope: ${why}.` });
  if (scope.hidden(path)) return guarded('scope.hide lists it');
  if (frozen.has(path)) return guarded(WHAT.test);
  if (suite.isReport(path)) return guarded("it is the suite's report");

  const isRunner = suite.scripts.has(path) && !scope.lifted(path);
  const protection = scope.protection(path) ?? (isRunner ? 'runner-config' : undefined);
  if (protection === 'configured') return guarded(WHAT.configured);
  const isNewTest = isNew && policy.tests !== undefined && scope.isTest(path);
  const isNamedManifest = policy.dependencies && !isNew && takesDependencies(path) && policy.writes?.includes(path);
  if (protection && !isNewTest && !isNamedManifest) return guarded(WHAT[protection]);

  if (policy.tests === 'only' && !isNewTest) return outside('only new test files may be added');
  if (isNewTest && policy.tests !== 'in-writes') return undefined;
  if (!isNewTest && !scope.writable(path)) return outside(`scope.write allows only ${someOf(scope.config.write, 10)}`);
  if (policy.writes && !matcher(policy.writes)(path))
    return outside(`this task may change only ${someOf(policy.writes, 10)}`);
  return undefined;
}

/** The same rules in words, for a worker's prompt. */
export function describeScope({ config }: Scope): string {
  return [
    `You may change: ${config.write.join(', ') || 'any file that is not protected'}.`,
    `Protected, so read-only: ${[...config.protect, 'existing tests, fixtures and snapshots'].join(', ')}, runner config, manifests, lock files, Makefiles, CI and agent instructions.`,
    config.unprotect.length > 0 && `Lifted from that protection: ${config.unprotect.join(', ')}.`,
  ]
    .filter(Boolean)
    .join('\n');
}
