// What the stand-in holds, and what people do on it. Each deed gives the event that GitHub would send.
import { randomUUID } from 'node:crypto';
import type { createRemote } from './remote.ts';

export interface GitHubEvent {
  name: string;
  /** The delivery's id. */
  id: string;
  payload: any; // eslint-disable-line @typescript-eslint/no-explicit-any
}

export const INSTALLATION_ID = 77;
const MAINTAINER = 'maintainer';

export function createWorld(url: string, remote: ReturnType<typeof createRemote>, defaultBranch: string) {
  const [owner, name] = ['acme', 'shop'];
  const home = `${url}/${owner}/${name}`;
  const issues = new Map();
  const comments = [];
  const issueEvents = [];
  const labels = new Map();
  let ids = 1000;
  const nextId = () => ++ids;
  // GitHub's times have whole seconds. Here no two deeds share one, however fast a test is.
  let clock = 0;
  const now = () => new Date((clock = Math.max(clock + 1000, Date.now()))).toISOString().replace(/\.\d+/, '');

  const user = (login: string | null) =>
    login && { login, id: login.length, type: login.endsWith('[bot]') ? 'Bot' : 'User' };
  const repository = {
    id: 1,
    name,
    full_name: `${owner}/${name}`,
    owner: { login: owner, id: 2, type: 'Organization' },
    private: true,
    fork: false,
    default_branch: defaultBranch,
    html_url: home,
    clone_url: `${home}.git`,
  };
  const fork = { ...repository, id: 3, full_name: `stranger/${name}`, owner: user('stranger'), fork: true };

  /** An open pull request follows its branches. */
  function follow({ number, state, pull }) {
    if (!pull || state !== 'open') return;
    pull.baseSha = remote.resolve(`refs/heads/${pull.base}`) ?? pull.baseSha;
    const head = pull.fork ? pull.headSha : (remote.resolve(`refs/heads/${pull.head}`) ?? pull.headSha);
    if (head !== pull.headSha) remote.git('update-ref', `refs/pull/${number}/head`, (pull.headSha = head));
  }

  function issueJson({ pull, ...issue }) {
    const html_url = `${home}/${pull ? 'pull' : 'issues'}/${issue.number}`;
    const marked = pull && { pull_request: { html_url, merged_at: pull.mergedAt ?? null } };
    return structuredClone({ ...issue, html_url, ...marked });
  }

  function pullJson(issue) {
    follow(issue);
    const { pull } = issue;
    return {
      ...issueJson(issue),
      pull_request: undefined,
      node_id: `PR_${issue.number}`,
      draft: pull.draft,
      merged: Boolean(pull.mergedAt),
      merged_at: pull.mergedAt ?? null,
      head: {
        ref: pull.head,
        sha: pull.headSha,
        repo: { none: repository, live: fork, deleted: null }[pull.fork ?? 'none'],
      },
      base: { ref: pull.base, sha: pull.baseSha, repo: repository },
    };
  }

  const event = (name: string, login: string | null, payload: object): GitHubEvent => ({
    name,
    id: randomUUID(),
    payload: structuredClone({ ...payload, repository, sender: user(login), installation: { id: INSTALLATION_ID } }),
  });

  function openIssue({ title = 'An issue', body = '', login = MAINTAINER } = {}): number {
    const number = issues.size + 1;
    const times = { created_at: now(), updated_at: now() };
    const text = { title, body: body || null };
    issues.set(number, { id: nextId(), number, ...text, user: user(login), state: 'open', labels: [], ...times });
    return number;
  }

  /** With `fork`, the branch leaves this repository, and only `refs/pull/N/head` holds its commits. */
  function openPull({ head, base = defaultBranch, fork = false as boolean | 'deleted', draft = false, ...text }) {
    const issue = issues.get(openIssue({ title: 'A pull request', ...text }));
    issue.pull = { head, base, draft };
    follow(issue);
    if (fork) {
      issue.pull.fork = fork === 'deleted' ? 'deleted' : 'live';
      remote.git('update-ref', '-d', `refs/heads/${head}`);
    }
    return issue.number as number;
  }

  function addComment(number: number, body: string, login: string | null) {
    const id = nextId();
    const html_url = `${issueJson(issues.get(number)).html_url}#issuecomment-${id}`;
    const comment = { id, number, body, user: user(login), html_url, created_at: now(), updated_at: now() };
    comments.push(comment);
    return comment;
  }

  function comment(number: number, body: string, login: string | null = MAINTAINER) {
    const made = addComment(number, body, login);
    return event('issue_comment', login, { action: 'created', comment: made, issue: issueJson(issues.get(number)) });
  }

  function label(number: number, name: string, login = MAINTAINER) {
    const issue = issues.get(number);
    if (!labels.has(name.toLowerCase())) labels.set(name.toLowerCase(), { id: nextId(), name, color: 'ededed' });
    const label = labels.get(name.toLowerCase());
    issue.labels = [...issue.labels.filter((other) => other !== label), label];
    issue.updated_at = now();
    issueEvents.push({
      id: nextId(),
      number,
      event: 'labeled',
      label,
      actor: user(login),
      created_at: issue.updated_at,
    });
    return issue.pull
      ? event('pull_request', login, { action: 'labeled', label, number, pull_request: pullJson(issue) })
      : event('issues', login, { action: 'labeled', label, issue: issueJson(issue) });
  }

  function editIssue(number: number, change: object) {
    Object.assign(issues.get(number), change);
  }

  function closeIssue(number: number, reason = 'completed') {
    follow(issues.get(number));
    editIssue(number, { state: 'closed', state_reason: reason });
  }

  /** Merges a pull request and deletes its branch. */
  function merge(number: number, { squash = false, login = MAINTAINER } = {}) {
    closeIssue(number);
    const issue = issues.get(number);
    const { baseSha, headSha, base, head } = issue.pull;
    const tree = remote.git('merge-tree', '--write-tree', baseSha, headSha);
    const parents = squash ? ['-p', baseSha] : ['-p', baseSha, '-p', headSha];
    remote.git('update-ref', `refs/heads/${base}`, remote.git('commit-tree', tree, ...parents, '-m', `Merge ${head}`));
    remote.git('update-ref', '-d', `refs/heads/${head}`);
    issue.pull.mergedAt = now();
    return event('pull_request', login, { action: 'closed', number, pull_request: pullJson(issue) });
  }

  return {
    ...{ owner, name, home, repository, issues, comments, issueEvents, labels },
    /** By login: admin, maintain, write, triage or read. Looking up anyone else is a 404. */
    permissions: { [MAINTAINER]: 'write', reader: 'read', triager: 'triage' } as Record<string, string>,
    reactions: [],
    /** Workflow runs. A dispatch adds one, with its `ref` and `inputs`. */
    runs: [],
    checkRuns: [],
    /** Pushes to branches, oldest first. */
    activity: [],
    /** The App's hook deliveries, newest first, and the ids of those that it asked for again. */
    deliveries: [],
    redelivered: [],
    ...{ nextId, now, user, follow, issueJson, pullJson, addComment },
    ...{ openIssue, openPull, comment, label, editIssue, closeIssue, merge },
    /** The event that a dispatched run starts with. */
    dispatchEvent: ({ inputs = {}, ref = defaultBranch, actor = MAINTAINER }) =>
      event('workflow_dispatch', actor, { inputs, ref: `refs/heads/${ref}` }),
    scheduleEvent: (schedule = '0 3 * * 1'): GitHubEvent => ({
      name: 'schedule',
      id: randomUUID(),
      payload: { schedule },
    }),
  };
}
