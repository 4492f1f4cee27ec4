import { expect, it, vi } from 'vitest';
import { connect } from '../../../src/hosts/github/client.ts';
import { ReportComment } from '../../../src/hosts/github/report-comment.ts';
import { testGitHub } from '../../support/github/fixture.ts';

it('edits at most every 30 s, only with news, and never after the report', async () => {
  const github = await testGitHub();
  const site = { apiUrl: github.apiUrl, owner: github.owner, repo: github.name };
  const client = connect(site, async () => `token ${github.token}`, console.log);
  const comment = new ReportComment(client, { number: github.openIssue(), key: 'k', writer: 'w', runUrl: undefined });
  const edits = () =>
    github.requests.filter(({ method }) => method === 'PATCH').map(({ body }) => body.body.split('\n')[0]);
  // Only the 30 s timer is ours to fire. Octokit's short ones keep their real time.
  const due = [];
  const { setTimeout: realTimeout } = globalThis;
  const timers = vi.spyOn(globalThis, 'setTimeout').mockImplementation((fire, ms, ...rest) => {
    if (ms !== 30_000) return realTimeout(fire, ms, ...rest);
    due.push(fire);
    return realTimeout(() => undefined, 0);
  });
  const pass30Seconds = async () => {
    due.pop()();
    await vi.waitUntil(() => due.length === 1, { timeout: 60_000 });
  };

  await comment.begin('Starting');
  for (const text of ['one', 'two']) comment.show(text);
  expect(edits()).toEqual([]);
  await pass30Seconds();
  await pass30Seconds();
  expect(edits()).toEqual(['two']);

  comment.show('three');
  due.pop()();
  await comment.finish('The report');
  timers.mockRestore();
  expect([edits(), due]).toEqual([['two', 'three', 'The report'], []]);
});
