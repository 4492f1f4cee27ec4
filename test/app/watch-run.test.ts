import { expect, test } from 'vitest';
import { tellOfFailedRun } from '../../app/watch-run.ts';
import { connect } from '../../src/hosts/github/client.ts';
import { marked } from '../../src/hosts/github/comments.ts';
import { openGitHub } from './setup.ts';

test('a run that failed before its job began gets one reply, and no other run gets any', async () => {
  const { github, issue: number } = await openGitHub();
  const site = { apiUrl: github.apiUrl, owner: github.owner, repo: github.name };
  const api = connect(site, async () => `token ${github.token}`, console.log);
  const conclusions = { refused: 'startup_failure', reported: 'failure', running: null, cancelled: 'cancelled' };
  const [refused] = Object.entries(conclusions).map(([key, conclusion]) =>
    github.addRun({ conclusion, display_title: `slicewright-${number} plan ${key}` }),
  );
  const report = marked('A report', { key: 'reported', writer: 'w', state: 'finished', commits: [] });
  github.addComment(number, report, 'github-actions[bot]');

  for (const key of [...Object.keys(conclusions), 'refused', 'unlisted']) {
    await tellOfFailedRun(api, { job: 'plan', args: '', number, key });
  }

  expect(github.replies(number).map(({ body }) => body)).toEqual([report, expect.stringContaining(refused.html_url)]);
});
