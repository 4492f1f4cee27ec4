import { InputError, OutsideError } from '../../../errors.ts';
import { code, link, md } from '../../../markdown/write.ts';
import { safeName } from '../../../plans/names.ts';
import { Draft } from '../../../repo/draft.ts';
import type { JobRequest, Ports } from '../../job.ts';
import type { Place } from './place.ts';

const MOST_TRIES = 5;

/** A file on GitHub, where nothing can be left uncommitted: it goes to the pull request's branch, or to a new one. */
export async function onBranch(path: string, { subject }: JobRequest, { repo, host }: Ports): Promise<Place> {
  const own = subject?.pullRequest?.headBranch;
  const branch =
    own ??
    `slicewright/deepen-${safeName(
      path
        .replace(/\.\w+$/, '')
        .split('/')
        .reverse()
        .join(' '),
    )}`;
  const ref = `refs/heads/${branch}`;
  const { commit: start } = host.start;
  const head = await host.refs.read(ref);
  if (!own && head && !(await repo.isAncestor(head, start))) {
    throw new InputError(`The branch ${branch} holds an earlier result. Ask on its pull request, or delete it.`);
  }

  return {
    draft: await Draft.open(repo, start),
    async save(message, change) {
      for (let tries = 0; tries < MOST_TRIES; tries += 1) {
        const draft = await Draft.open(repo, own ? ((await host.refs.read(ref)) ?? start) : start);
        await change(draft);
        const made = await draft.commit(message);
        if (!made) return { where: md`${code(path)} needed no change.` };
        const outcome = await host.refs.write(ref, made);
        if (outcome.kind === 'refused') throw new OutsideError(`${branch} was not written. ${outcome.reason}`);
        if (outcome.kind === 'raced') continue;

        const { commit } = outcome;
        if (own) return { commit, where: md`${code(path)} is committed to ${code(branch)}.` };
        const body = md`Its Decision Record says what changed in ${code(path)}, and why.`;
        const pull = await host.ensurePullRequest({ branch, title: message, body, draft: false });
        if (pull.number === undefined) return { commit, where: pull.advice };
        return { commit, where: md`The new plan is in ${link(`pull request ${pull.number}`, pull.url)}.` };
      }
      throw new OutsideError(`Others wrote to ${branch} first ${MOST_TRIES} times, so nothing was saved. Ask again.`);
    },
  };
}
