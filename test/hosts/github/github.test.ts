import { describe, expect, it } from 'vitest';
import { connect } from '../../../src/hosts/github/client.ts';
import { GitHubHost } from '../../../src/hosts/github/github.ts';
import { linksOf } from '../../../src/hosts/github/links.ts';
import { tokenPusher } from '../../../src/hosts/github/pusher.ts';
import { fetchPullRequest } from '../../../src/hosts/github/start.ts';
import { readThread } from '../../../src/hosts/github/subject.ts';
import { openWorkspace } from '../../../src/hosts/github/workspace.ts';
import { md } from '../../../src/markdown/write.ts';
import { Secrets } from '../../../src/text/secrets.ts';
import { pullFrom, testGitHub } from '../../support/github/fixture.ts';
import { cleanEnv, scratchFolder } from '../../support/scratch.ts';

const LOGIN = 'github-actions[bot]';
const TOPIC = 'refs/heads/fix-#2/größe';

async function open({ commitThroughApi = false } = {}) {
  const github = await testGitHub();
  const { url, apiUrl, token } = github;
  const site = { serverUrl: url, apiUrl, graphqlUrl: `${url}/api/graphql`, owner: github.owner, repo: github.name };
  const remote = await openWorkspace({ folder: scratchFolder(), site, token, author: LOGIN, env: cleanEnv });
  const start = { branch: 'main', commit: await remote.fetch('refs/heads/main') };
  const client = connect(site, async () => `token ${token}`, console.log);
  const secrets = new Secrets();
  secrets.add(token);
  const parts = { client, remote, start, secrets, commitThroughApi, defaultBranch: 'main', log: console.log };
  const host = new GitHubHost({ ...parts, pusher: tokenPusher(LOGIN, token), links: linksOf(site, '5') });

  /** A local commit. Each file is its content, [mode, content], or `null` to delete it. */
  async function commit(parent: string | undefined, files: object) {
    const { repo } = remote;
    const env = { GIT_INDEX_FILE: `${scratchFolder()}/index` };
    if (parent) await repo.git(['read-tree', parent], { env });
    for (const [path, file] of Object.entries(files)) {
      const [mode, input] = Array.isArray(file) ? file : [file === null ? '0' : '100644', file ?? ''];
      const oid = await repo.git(['hash-object', '-w', '--stdin'], { input });
      await repo.git(['update-index', '--index-info'], { env, input: `${mode} ${oid}\t${path}\n` });
    }
    return repo.commit(await repo.git(['write-tree'], { env }), parent ? [parent] : [], 'A change');
  }
  const notes = () => host.notes().map(({ source }) => source);
  return { github, host, client, remote, start, commit, notes };
}

describe.each([false, true])('refs (through the API: %s)', (commitThroughApi) => {
  it('creates an orphan branch and moves it, with every kind of file', async () => {
    const { github, host, remote, commit, notes } = await open({ commitThroughApi });
    expect(await host.refs.read(TOPIC)).toBeUndefined();
    const first = await commit(undefined, { gone: 'x', 'bom.txt': '\ufeffa\r\n', empty: '' });
    const files = { gone: null, 'a/run': ['100755', 'echo\n'], link: ['120000', 'a/run'], raw: Buffer.from([0xff, 0]) };
    const second = await commit(first, files);
    await host.refs.write(TOPIC, first);
    const written = await host.refs.write(TOPIC, second);

    expect(written).toMatchObject({ kind: 'written', commit: github.resolve(TOPIC) });
    expect(github.resolve(`${TOPIC}^{tree}`)).toBe(await remote.repo.treeOf(second));
    expect(await host.refs.read(TOPIC)).toBe(written.commit);
    expect([github.verified.size, notes()]).toEqual([commitThroughApi ? 2 : 0, []]);
    expect(host.links.commit(second)).toBe(`${github.home}/commit/${written.commit}`);
  });

  it('never forces a branch', async () => {
    const { github, host, start, commit } = await open({ commitThroughApi });
    const theirs = github.push('main', { theirs: '1' });
    expect(await host.refs.write('refs/heads/main', await commit(start.commit, { ours: '1' }))).toEqual({
      kind: 'raced',
    });
    expect(github.resolve('main')).toBe(theirs);
  });

  it('explains a refused workflow file', async () => {
    const { github, host, start, commit } = await open({ commitThroughApi });
    github.fault({ path: /git\/trees/, status: 403 });
    const written = await host.refs.write(
      TOPIC,
      await commit(start.commit, { '.github/workflows/ci.yml': 'on: push\n' }),
    );
    expect(written).toEqual({ kind: 'refused', reason: expect.stringMatching(/permission "workflows".*ci\.yml/) });
  });
});

it('pushes, and says so, when the API does not take the commits', async () => {
  const { github, host, start, commit, notes } = await open({ commitThroughApi: true });
  github.fault({ path: /git\/commits/, status: 404 });
  const ours = await commit(start.commit, { a: '1' });
  expect(await host.refs.write(TOPIC, ours)).toEqual({ kind: 'written', commit: ours });
  expect(notes()).toEqual([expect.stringContaining('not verified')]);
});

it('sets, lists and removes a ref outside refs/heads', async () => {
  const { host, start, commit } = await open();
  const ref = 'refs/slicewright/job/pr-1/abc';
  await host.refs.write(ref, await commit(start.commit, { a: '1' }));
  const other = await commit(start.commit, { a: '2' });
  await host.refs.write(ref, other);
  expect([await host.refs.list('refs/slicewright/job/'), await host.refs.read(ref)]).toEqual([[ref], other]);
  await host.refs.remove(ref);
  await host.refs.remove(ref);
  expect(await host.refs.list('refs/slicewright/')).toEqual([]);
});

it.each(['open', 'merged', 'squashed', 'fork'])(
  "gives a pull request's own work when it is %s and its base moved",
  async (state) => {
    const { github, client, remote, start } = await open();
    const number = pullFrom(github, 'feature', undefined, { fork: state === 'fork' });
    github.push('main', { before: '1' });
    if (state === 'merged' || state === 'squashed') github.merge(number, { squash: state === 'squashed' });
    github.push('main', { after: '1' });
    const trunk = { branch: 'main', commit: await remote.fetch('refs/heads/main') };
    const found = await fetchPullRequest(remote, (await readThread(client, number)).pull, trunk, undefined);
    expect(found.range).toMatchObject({
      base: start.commit,
      headBranch: state === 'fork' ? 'stranger:feature' : 'feature',
    });
    expect((await remote.repo.changes(found.range.base, found.range.head)).map(({ path }) => path)).toEqual(['a.txt']);
    expect(found.start.branch).toBe(state === 'open' ? 'feature' : 'main');
  },
);

describe('pull requests', () => {
  const wanted = { branch: 'slice/a#b', title: 'Fixes #1 for @everyone', body: md`First`, draft: true };

  it('opens one despite a 502, then updates it and marks it ready', async () => {
    const { github, host, start, commit, notes } = await open();
    await host.refs.write('refs/heads/slice/a#b', await commit(start.commit, { a: '1' }));
    github.fault({ method: 'POST', path: /pulls$/, status: 502, afterWrite: true });
    expect(await host.ensurePullRequest(wanted)).toEqual({ number: 1, url: `${github.home}/pull/1` });
    await host.ensurePullRequest({ ...wanted, body: md`Second ${github.token}`, draft: false });
    expect([...github.issues.values()]).toMatchObject([
      { body: 'Second [redacted]', pull: { base: 'main', draft: false } },
    ]);
    expect(github.issues.get(1).title).not.toMatch(/Fixes #1|@everyone/);
    expect(notes()).toEqual([expect.stringContaining('waits for approval')]);
  });

  it("leaves a person's description alone", async () => {
    const { github, host } = await open();
    const number = pullFrom(github, wanted.branch, undefined, { body: 'Mine' });
    expect((await host.ensurePullRequest(wanted)).number).toBe(number);
    expect(github.issues.get(number).body).toBe('Mine');
  });

  it('gives a compare link and names the setting when Actions may not open one', async () => {
    const { github, host } = await open();
    github.actionsMayOpenPulls = false;
    const { advice } = await host.ensurePullRequest(wanted);
    expect(advice.source).toContain(`(${github.home}/compare/main...slice/a%23b?expand=1)`);
    expect(advice.source).toContain('Allow GitHub Actions to create and approve pull requests');
  });
});

it('sets a check run in batches, and notes a refusal', async () => {
  const { github, host, start, notes } = await open();
  const annotations = Array.from({ length: 120 }, (_, line) => ({
    path: 'a',
    line,
    level: 'warning',
    message: 'Look',
  }));
  const check = {
    name: 'audit',
    commit: start.commit,
    conclusion: 'neutral',
    title: 'Found',
    summary: md`Some`,
    annotations,
  };
  await host.setCheckRun(check);
  expect(github.checkRuns.map((run) => [run.conclusion, run.annotations.length])).toEqual([['neutral', 120]]);
  github.fault({ path: /check-runs/, status: 403 });
  await host.setCheckRun(check);
  expect(notes()).toEqual([expect.stringContaining('checks: write')]);
});

it('tells the state of an issue', async () => {
  const { github, host } = await open();
  github.openIssue();
  for (const reason of ['completed', 'not_planned']) github.closeIssue(github.openIssue(), reason);
  const states = await Promise.all([1, 2, 3, 4].map((number) => host.issueState(number)));
  expect(states).toEqual(['open', 'completed', 'not-planned', undefined]);
});
