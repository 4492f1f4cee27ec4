import { code, Markdown, md } from '../../markdown/write.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { defuseReferences, printable } from '../../text/defuse.ts';
import type { Secrets } from '../../text/secrets.ts';
import { reasonOf } from '../../triggers/api.ts';
import type { CheckRun, Host, Links, Progress, PullRequestContent, PullRequestOutcome } from '../host.ts';
import { ApiCommits } from './api-commits.ts';
import { createCheckRun } from './check-runs.ts';
import { type Client, connect, type Log } from './client.ts';
import { fit, LONGEST_BODY } from './fit.ts';
import type { GitHubLinks } from './links.ts';
import { ensurePullRequest } from './pull-requests.ts';
import { type Pusher, WORKFLOW_LOGIN } from './pusher.ts';
import { RemoteRefs } from './refs.ts';
import type { Remote } from './remote.ts';
import type { Start } from './start.ts';

const LONGEST_TITLE = 250;
const CI_WAITS = md`CI does not start by itself on these commits, since the workflow's own token pushed them: it waits for approval on the pull request. With the inputs \`app-id\` and \`private-key\` it starts unaided.`;

export interface HostParts {
  client: Client;
  remote: Remote;
  pusher: Pusher;
  links: GitHubLinks;
  start: Start;
  defaultBranch: string;
  commitThroughApi: boolean;
  secrets: Secrets;
  log: Log;
  onProgress: (progress: Progress) => void;
}

export class GitHubHost implements Host {
  readonly kind = 'github';
  readonly refs: RemoteRefs;
  readonly links: Links;
  readonly start: Start;
  readonly log: Log;
  readonly progress: (progress: Progress) => void;
  readonly #notes = new Map<string, Markdown>();
  readonly #writer: Client;
  readonly #apiCommits: ApiCommits | undefined;
  /** The branches that have an open pull request, where a push calls for CI. */
  readonly #underReview = new Set<string>();

  constructor(private readonly parts: HostParts) {
    const { remote, pusher, links, start } = parts;
    [this.start, this.log, this.progress] = [start, parts.log, parts.onProgress];
    this.#writer = connect(remote.site, async () => `token ${await pusher.token()}`, parts.log);
    const unsigned = (why: string): void =>
      this.note(md`The API did not take the commits, so they are not verified: ${why}.`);
    this.#apiCommits = parts.commitThroughApi ? new ApiCommits(this.#writer, remote, unsigned) : undefined;
    this.refs = new RemoteRefs(remote, pusher, this.#apiCommits);
    this.links = { ...links, commit: (commit) => links.commit(this.#onServer(commit)) };
    if (start.branch !== parts.defaultBranch) this.#underReview.add(start.branch);
  }

  command(job: string, ...args: string[]): string {
    return ['/slice', job, ...args.map((word) => (/\s/.test(word) ? `"${word}"` : word))].join(' ');
  }

  note(note: Markdown): void {
    this.#notes.set(note.source, note);
  }

  notes(): Markdown[] {
    const wrote = [...this.#underReview].some((branch) => this.refs.written.has(branch));
    return [...this.#notes.values(), ...(wrote && this.parts.pusher.login === WORKFLOW_LOGIN ? [CI_WAITS] : [])];
  }

  async issueState(number: number): ReturnType<Host['issueState']> {
    const { request, owner, repo } = this.parts.client;
    const route = 'GET /repos/{owner}/{repo}/issues/{issue_number}';
    const issue = await request(route, { owner, repo, issue_number: number }).catch(() => undefined);
    if (issue?.data.state !== 'closed') return issue && 'open';
    return ['not_planned', 'duplicate'].includes(issue.data.state_reason ?? '') ? 'not-planned' : 'completed';
  }

  async ensurePullRequest({ branch, title, body, draft }: PullRequestContent): Promise<PullRequestOutcome> {
    const { secrets, links, defaultBranch: base, pusher, remote } = this.parts;
    const wanted = {
      ...{ head: branch, base, draft },
      title: clip(defuseReferences(oneLine(printable(secrets.redact(title)))), LONGEST_TITLE),
      body: fit(secrets.redact(body.source), LONGEST_BODY, links.run()),
    };
    const around = { login: pusher.login, graphqlUrl: remote.site.graphqlUrl, compareUrl: links.compare(base, branch) };
    const outcome = await ensurePullRequest(this.#writer, wanted, around);
    if (outcome.number !== undefined) this.#underReview.add(branch);
    return outcome;
  }

  async setCheckRun({ summary, ...check }: CheckRun): Promise<void> {
    const { client, secrets, links } = this.parts;
    const safe = { ...secrets.redactAll(check), summary: new Markdown(secrets.redact(summary.source)) };
    await createCheckRun(client, { ...safe, commit: this.#onServer(check.commit) }, links.run()).catch(
      (error: unknown) => {
        this.note(
          md`The check ${code(check.name)} could not be set: ${reasonOf(error)}. It needs the permission \`checks: write\`.`,
        );
      },
    );
  }

  #onServer(commit: string): string {
    return this.#apiCommits?.renamed.get(commit) ?? commit;
  }
}
