import type { Attempt } from '../../suite/attempt.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { describeRejection, type Rejection, type Trial } from '../../suite/referee/verdict.ts';
import { type Failure, failuresOf } from '../../suite/run.ts';
import { credited, type FixerAnswer } from './fixer.ts';
import { normalizedError, type Target } from './targets.ts';

export interface Fix {
  commit: string;
  tests: string[];
  files: string[];
  /** The fixer's account of the cause. */
  cause: string;
}

export interface Parked {
  test: string;
  reason: string;
  hypothesis: string;
  /** The fixer gave it up itself, so `reason` says what a person must decide. */
  byFixer: boolean;
  error: string;
}

const STALL = 2;

/** What the loop knows: what is fixed, what is parked, and whether it is getting anywhere. */
export class Ledger {
  /** The fixers that were started, less those whose target another fixed meanwhile. */
  iterations = 0;
  readonly fixes: Fix[] = [];
  /** Edits that fixers tried and were refused. */
  readonly refused = new Map<string, Rejection>();
  /** Errors that outlived the fix of a test that had them, and so have more than one cause. */
  readonly mixed = new Set<string>();
  readonly #parked = new Map<string, Parked>();
  readonly #retried = new Set<string>();
  readonly #withheld = new Set<string>();
  #withoutProgress = 0;

  constructor(private readonly referee: Referee) {}

  get stalled(): boolean {
    return this.#withoutProgress >= STALL;
  }

  /** The failures that are still worth a fixer. One that fails in a new way is worth another. */
  open(): Failure[] {
    return this.#failures().filter(
      (failure) =>
        !this.referee.flaky.has(failure.id) &&
        !this.#withheld.has(failure.id) &&
        this.#parked.get(failure.id)?.error !== normalizedError(failure),
    );
  }

  /** Those that still fail, in the suite's order. */
  parked(): Parked[] {
    return this.#failures().flatMap(({ id }) => {
      const reason = 'It is flaky: it has both passed and failed on the same code.';
      return this.referee.flaky.has(id)
        ? { test: id, reason, hypothesis: '', byFixer: false, error: '' }
        : (this.#parked.get(id) ?? []);
    });
  }

  /** What a fixer said when it parked a failure like this one. */
  saidOf(target: Target): string | undefined {
    const earlier = this.parked().find(({ byFixer, error }) => byFixer && error === target.error);
    return earlier && `${earlier.hypothesis} ${earlier.reason}`;
  }

  isFailing(id: string): boolean {
    return this.#failures().some((failure) => failure.id === id);
  }

  record({ failure, error }: Target, result: Attempt<FixerAnswer>): void {
    for (const ban of result.refused) this.refused.set(ban.detail, ban);
    if (result.kind === 'accepted') {
      if (!this.isFailing(failure.id)) this.mixed.add(error);
      return this.#credit(result.commit, result.trial, result.answer.hypothesis || result.answer.reason);
    }
    if (!this.isFailing(failure.id)) return void (this.iterations -= 1);
    if (result.kind === 'failed' && result.failure === 'dismissed') return;
    const isConflict = result.kind === 'rejected' && result.rejection.rule === 'conflict';
    if (isConflict && !this.#retried.has(failure.id)) return void this.#retried.add(failure.id);

    const byFixer = result.kind === 'declined';
    const hypothesis = result.kind === 'failed' ? '' : result.answer.hypothesis;
    this.#parked.set(failure.id, { test: failure.id, reason: reasonOf(result), hypothesis, byFixer, error });
    if (!byFixer && !isConflict) this.#withoutProgress += 1;
  }

  /** Parks failures that no fixer is to try. */
  park(failures: readonly Failure[], reason: string): void {
    for (const failure of failures) {
      this.#withheld.add(failure.id);
      this.#parked.set(failure.id, {
        test: failure.id,
        reason,
        hypothesis: '',
        byFixer: false,
        error: normalizedError(failure),
      });
    }
  }

  #credit(commit: string, trial: Trial, cause: string): void {
    this.fixes.push({ commit, tests: credited(trial).map(({ id }) => id), files: trial.files, cause });
    this.#withoutProgress = 0;
  }

  #failures(): Failure[] {
    return failuresOf(this.referee.head.run);
  }
}

function reasonOf(result: Exclude<Attempt<FixerAnswer>, { kind: 'accepted' }>): string {
  if (result.kind === 'declined') return result.answer.reason;
  const what =
    result.kind === 'failed' ? `The fixer gave no answer: ${result.detail}.` : describeRejection(result.rejection);
  const refused = result.refused
    .slice(0, 3)
    .map(({ rule, detail }) => `An edit was refused by the rule "${rule}": ${detail}`);
  return ['No progress.', ...refused, what].join(' ');
}
