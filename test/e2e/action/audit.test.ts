import { expect, test } from 'vitest';
import { scriptedAuditor } from '../../support/auditor.ts';
import { FIX, FIXED, GENUINE, isReviewer, MATH, PROJECT_FILES, SUITE } from '../../support/fixing.ts';
import { pullFrom, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';
import { scriptedModel } from '../../support/scratch.ts';
import { planIn } from '../../support/slice.ts';

const proof = { file: 'src/math.js', line: 1, quote: 'export const add' };
const findings = [{ lens: 'placeholder', severity: 'high', title: 'It subtracts', detail: '', ...proof }];

async function setUp() {
  const github = await testGitHub(PROJECT_FILES, { suite: SUITE, sandbox: { mode: 'auto' } });
  github.push('plans', planIn('released/bookmarks'));
  const auditor = scriptedAuditor({ proof, findings });
  const model = await scriptedModel((turn) => auditor(turn) ?? (isReviewer(turn) ? GENUINE : { tools: [FIX, FIXED] }));
  return { github, model };
}

test('on a pull request it finds the slice by the branch, and sets a check run with annotations', async () => {
  const { github, model } = await setUp();
  const number = pullFrom(github, 'slice/bookmarks', { 'src/math.js': `${MATH}// Saved.\n` });
  const { result } = await runAction(github, github.comment(number, '/slice audit --report-only'), { model });

  expect(result.score).toBe(90);
  expect(model.turns[0].prompt).toContain('+// Saved.');
  expect(github.checkRuns).toMatchObject([
    {
      head_sha: github.git('rev-parse', 'slice/bookmarks'),
      conclusion: 'failure',
      output: { annotations: [{ path: 'src/math.js', start_line: 1, annotation_level: 'failure' }] },
    },
  ]);
});

test('on an issue its fixes go to a pull request, and the default branch stays', async () => {
  const { github, model } = await setUp();
  const main = github.git('rev-parse', 'main');
  const { result } = await runAction(github, github.comment(github.openIssue({}), '/slice audit bookmarks'), { model });

  expect(result).toMatchObject({ verdict: 'COMPLIANT', report: expect.stringContaining('pull request 2') });
  expect(github.git('rev-parse', 'slice/bookmarks^', 'main')).toBe(`${main}\n${main}`);
  expect(github.checkRuns).toMatchObject([{ conclusion: 'success' }]);
});
