import type { Failure } from '../run.ts';
import type { Trial } from './verdict.ts';

/**
 * What one job lets a draft do. Under every policy, what passed still passes and existing tests stay as they are, and
 * none reaches past the repository's config.
 */
export interface Policy {
  /** Globs that narrow the repository's scope. */
  writes?: readonly string[];
  /**
   * `add`: new test files may be added, wherever `scope.protect` allows. `in-writes`: but only inside `writes`.
   * `only`: and nothing else may change.
   */
  tests?: 'add' | 'in-writes' | 'only';
  /** The dependency fields of a manifest may change, where `writes` names it. */
  dependencies?: boolean;
  /** Tests that are new in the report may fail. */
  newFailures?: boolean;
  /** Further commands that must pass. */
  commands?: readonly string[];
  /**
   * Says why a draft that broke nothing is still no progress, or nothing when it is. It may be asked more than once
   * about one draft: by `run_tests`, and again when the head has moved.
   */
  progress(trial: Trial, signal: AbortSignal): string | undefined | Promise<string | undefined>;
  /** What `run_tests` adds when the referee would accept a draft. */
  remark?(trial: Trial): string | undefined;
  /** The tests that the draft is meant to turn green. When it turns others alone, they are checked for flakiness. */
  targets?: readonly string[];
  /** The tests against which a fresh reviewer judges whether the diff is genuine. With none, there is no review. */
  review?(trial: Trial): readonly Failure[];
}

/** The tests and errors that a trial turned green. */
export function turnedGreen({ comparison }: Trial): Failure[] {
  return [...comparison.cleared, ...comparison.fixed];
}
