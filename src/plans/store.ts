// The plans branch is read and written as a draft, so no working tree is involved.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Config } from '../config/schema.ts';
import { InputError, OutsideError } from '../errors.ts';
import type { Host } from '../hosts/host.ts';
import { type Content, link, type Markdown } from '../markdown/write.ts';
import { Draft } from '../repo/draft.ts';
import type { Repo } from '../repo/repo.ts';
import { addMissingIndexes } from './indexes.ts';

/** The part of a job's ports that the store needs. */
export interface PlansPorts {
  config: Config;
  repo: Repo;
  host: Host;
}

export interface PlansUpdate<Value> {
  /** What the change gave on the try that was saved. */
  value: Value;
  /** Absent when nothing changed. */
  commit: string | undefined;
}

const MOST_TRIES = 30;
const BACKOFF_MS = 40;

/** One job's own updates wait for each other, which is cheaper than racing. */
const queues = new WeakMap<Repo, LimitFunction>();

/** The plans branch as it is now. Before its first use the draft is empty and has no `base`. */
export async function openPlans({ config, repo, host }: PlansPorts): Promise<Draft> {
  return Draft.open(repo, await host.refs.read(`refs/heads/${config.plans.branch}`));
}

/**
 * Saves a change as one commit, creating the branch if need be. When someone else writes first, `change` runs again on
 * what they wrote, so it must take all that it depends on from its draft, and should ask no model.
 * It works after the job has been stopped too, so that finished work can be saved.
 */
export function updatePlans<Value>(
  ports: PlansPorts,
  message: string | ((value: Value) => string),
  change: (plans: Draft) => Value | Promise<Value>,
): Promise<PlansUpdate<Value>> {
  const { branch } = ports.config.plans;
  const queue = queues.get(ports.repo) ?? pLimit(1);
  queues.set(ports.repo, queue);
  return queue(async () => {
    for (let tries = 1; tries <= MOST_TRIES; tries += 1) {
      const plans = await openPlans(ports);
      const value = await change(plans);
      if (!plans.base && plans.paths().length > 0) addMissingIndexes(plans);
      const commit = await plans.commit(typeof message === 'string' ? message : message(value));
      if (!commit) return { value, commit };

      await checkPlansWritable(ports);
      const outcome = await ports.host.refs.write(`refs/heads/${branch}`, commit);
      if (outcome.kind === 'written') return { value, commit: outcome.commit };
      if (outcome.kind === 'refused') throw new OutsideError(`The branch ${branch} was not written. ${outcome.reason}`);
      await sleep(Math.random() * BACKOFF_MS * tries);
    }
    throw new OutsideError(`Others wrote to ${branch} first ${MOST_TRIES} times, so nothing was saved. Ask again.`);
  });
}

/**
 * Moving a branch that is checked out either rewrites the user's files or leaves them stale, so it is refused.
 * Call this before spending on a model, so that the refusal comes first.
 */
export async function checkPlansWritable({ config, repo, host }: PlansPorts): Promise<void> {
  if (host.kind !== 'terminal') return;
  const { branch } = config.plans;
  const folder = await repo.worktreeOf(`refs/heads/${branch}`);
  if (folder === undefined) return;
  throw new InputError(
    `The branch ${branch} is checked out in the worktree ${folder}, and Slicewright never changes your working tree. ` +
      'Commit your edits there, switch to another branch (or run git switch --detach), and ask again.',
  );
}

/** A file of the plans branch in a report: a link where the host has one. */
export function planLink({ config, host }: PlansPorts, path: string, label: Content = path, line?: number): Markdown {
  return link(label, host.links.file(config.plans.branch, path, line));
}
