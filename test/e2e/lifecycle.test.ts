import { expect, test } from 'vitest';
import { repairedFiles } from '../../examples/demo/recording/fixes.ts';
import { LENDING_ISSUE } from '../../examples/demo/recording/plan.ts';
import { addDependencies, sampleFiles } from '../../examples/demo/sample-app.ts';
import { noSandbox } from '../support/fixing.ts';
import { testGitHub } from '../support/github/fixture.ts';
import { type GitHubEvent, runAction } from '../support/github/index.ts';
import { lendingReply } from '../support/lending.ts';
import { scratchFolder, scriptedModel } from '../support/scratch.ts';

test.skipIf(noSandbox)(
  'the sample app goes from a labelled issue, through a merged pull request, to a retired slice',
  { timeout: 600_000 },
  async () => {
    const github = await testGitHub({ ...sampleFiles(), ...repairedFiles(sampleFiles()) });
    const model = await scriptedModel(lendingReply);
    async function succeed(event: GitHubEvent) {
      const workspace = scratchFolder();
      addDependencies(workspace);
      const { result } = await runAction(github, event, { model, workspace });
      expect(result.status, result.report).toBe('success');
      return result;
    }
    const issue = github.openIssue(LENDING_ISSUE);
    const start = github.resolve('main');

    const { slice } = await succeed(github.label(issue, 'slice:plan'));
    await succeed(github.comment(issue, '/slice accept'));
    const built = await succeed(github.label(issue, 'slice:implement'));
    expect(built).toMatchObject({
      nodes: ['lend', 'return', 'readme'].map((id) => ({ id, status: 'done' })),
      final: { passed: 42, failed: 0, skipped: 0 },
      audit: { verdict: 'COMPLIANT', score: 100 },
      hardening: { verdict: 'passed' },
    });
    expect(github.resolve('main')).toBe(start);
    expect(github.git('rev-list', '--count', `main..slice/${slice}`)).toBe('4');
    expect(github.issues.get(built.pullRequest)).toMatchObject({
      body: expect.stringContaining(`Closes #${issue}`),
      pull: { head: `slice/${slice}`, draft: false },
    });
    expect(github.checkRuns).toMatchObject([{ conclusion: 'success' }]);

    await succeed(github.merge(built.pullRequest));
    const kept = github.git('ls-tree', '--name-only', `plans:released/${slice}`).split('\n');
    expect(kept).toEqual(['COMPLETED.md', '_archived', 'schema.mmd', 'shared.md']);
    expect(github.git('show', `plans:released/${slice}/COMPLETED.md`)).toContain('Readers have US-3.');
    expect(github.git('show', 'plans:INDEX.md')).toMatch(/DONE.*3\/3 stories complete/);
    expect(github.replies(issue)).toHaveLength(3);
  },
);
