import type { Probot } from 'probot';
import { jobs } from '../src/jobs/table.ts';
import { readEvent } from '../src/triggers/event.ts';
import { Desk } from './desk.ts';

/** Every event that can ask for a job. */
export const EVENTS = [
  'issue_comment.created',
  'issues.labeled',
  'pull_request.labeled',
  'pull_request.closed',
] as const;

export function slicewright(app: Probot): void {
  const desk = new Desk();

  app.on([...EVENTS], async ({ name, id, payload, octokit, log }) => {
    const reading = readEvent({ name, id, payload }, jobs);
    if (reading.kind === 'nothing') return;
    const { owner, name: repo, default_branch: defaultBranch } = payload.repository;
    const onPullRequest = 'pull_request' in payload || Boolean(payload.issue.pull_request);
    const api = { request: octokit.request, owner: owner.login, repo };
    const outcome = await desk.handle({ api, reading, defaultBranch, onPullRequest });
    log.info(`${owner.login}/${repo}: ${outcome}`);
  });
}
