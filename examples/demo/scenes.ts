// What a maintainer does in the demo. Each scene gives the report and the commits that came of it.
import { LENDING_ISSUE } from './recording/plan.ts';
import { sampleFiles } from './sample-app.ts';
import type { Stage } from './stage.ts';

export interface Scene {
  job: string;
  title: string;
  play(stage: Stage): Promise<{ report: string; commits: string }>;
}

const CONFIG = '.github/slicewright.yml';

const commitsIn = ({ github }: Stage, range: string) =>
  github.git('log', '--reverse', '--stat=100', '--format=%n%h %s', range, '--').trim();

/** Puts the sample app on `main`, all but its tests, which the first scene's pull request brings. */
export function setScene({ github }: Stage): void {
  const files = sampleFiles();
  // The Action insists on the sandbox unless it is told otherwise, and the demo must run without one.
  files[CONFIG] += 'sandbox:\n  mode: auto\n';
  const part = (isTest: boolean) =>
    Object.fromEntries(Object.entries(files).filter(([path]) => path.startsWith('test/') === isTest));
  github.push('main', part(false), 'Add Shelf');
  github.push('integration-suite', part(true), 'Add the integration suite');
}

export const SCENES: Scene[] = [
  {
    job: 'fix-integration',
    title: 'A pull request adds 30 tests, and 10 fail. A maintainer comments /fix-integration',
    async play(stage) {
      const { github } = stage;
      const before = github.resolve('integration-suite');
      const pull = github.openPull({ head: 'integration-suite', title: 'Add the integration suite' });
      await stage.throughApp(github.comment(pull, '/fix-integration'));
      return { report: github.replies(pull).at(-1).body, commits: commitsIn(stage, `${before}..integration-suite`) };
    },
  },
  {
    job: 'plan',
    title: `The issue "${LENDING_ISSUE.title}" gets the label slice:plan`,
    async play(stage) {
      const { github } = stage;
      const issue = github.openIssue(LENDING_ISSUE);
      await stage.throughApp(github.label(issue, 'slice:plan'));
      // A live model may advise adopting something, and then there is no plan.
      const commits = github.resolve('plans') ? commitsIn(stage, 'plans') : '';
      return { report: github.replies(issue).at(-1).body, commits };
    },
  },
  {
    job: 'retire-session',
    title: 'The issue of a session plan is closed as completed, and the weekly schedule comes round',
    async play(stage) {
      const { github } = stage;
      const issue = github.openIssue({ title: 'Search by author' });
      const before = github.push('plans', sessionPlan(issue), 'Describe search-by-author');
      github.closeIssue(issue);
      const { summary } = await stage.runWorkflow(github.scheduleEvent('17 5 * * 1'));
      return { report: summary, commits: commitsIn(stage, `${before}..plans`) };
    },
  },
];

const sessionPlan = (issue: number) => ({
  'sessions/INDEX.md': `| Date | Plan | Status | Priority | Description |
| --- | --- | --- | --- | --- |
| 2026-03-02 | [search-by-author](search-by-author.md) | IN_PROGRESS | P2 | [search] Find a book by its author |
`,
  'sessions/search-by-author.md': `---
issue: ${issue}
parent: search
---

# Find a book by its author

### TC-1: An author in any letter case (happy)

- Given Dune and Emma on the shelf
- When the reader searches for "jane austen"
- Then only Emma is listed
`,
});
