// Gets a job its commit, its config and its host, and runs it.
import { CONFIG_PATH, readConfig } from '../src/config/read.ts';
import type { Config } from '../src/config/schema.ts';
import { InputError, OutsideError } from '../src/errors.ts';
import { setUpBubblewrap } from '../src/hosts/github/bubblewrap.ts';
import type { Client } from '../src/hosts/github/client.ts';
import { keepHeapSmall } from '../src/heap.ts';
import { GitHubHost } from '../src/hosts/github/github.ts';
import { createLabels } from '../src/hosts/github/labels.ts';
import { linksOf } from '../src/hosts/github/links.ts';
import { appPusher, type Pusher, tokenPusher } from '../src/hosts/github/pusher.ts';
import { basicCredential, HEADS } from '../src/hosts/github/remote.ts';
import type { ReportComment } from '../src/hosts/github/report-comment.ts';
import { fetchPullRequest, refuseMovedHead } from '../src/hosts/github/start.ts';
import { seenText, type Thread } from '../src/hosts/github/subject.ts';
import { visibleText } from '../src/hosts/github/visible-text.ts';
import { checkOut, checkOutSubmodules, openWorkspace } from '../src/hosts/github/workspace.ts';
import type { Progress } from '../src/hosts/host.ts';
import type { Job } from '../src/jobs/job.ts';
import { type Outcome, runJob } from '../src/jobs/run.ts';
import { jobs } from '../src/jobs/table.ts';
import { md } from '../src/markdown/write.ts';
import type { Repo } from '../src/repo/repo.ts';
import { renderProgress } from '../src/report/report.ts';
import { readArguments } from '../src/triggers/arguments.ts';
import type { GitHubRequest } from '../src/triggers/request.ts';
import { anthropicModel } from '../src/worker/anthropic.ts';
import { hide, log, readInputs, readSite, run, type RunEvent, secrets } from './runner.ts';

export interface Asked {
  job: Job;
  request: GitHubRequest;
  event: RunEvent;
  client: Client;
  cancel: AbortSignal;
}

interface Setting {
  /** Whose token `github-token` is. */
  login: string;
  thread?: Thread;
  comment?: ReportComment;
  /** The starts of the ids of the commits that earlier jobs put on this pull request. */
  ownCommits?: string[];
}

export class JobRun {
  #pusher: Pusher | undefined;
  #host: GitHubHost | undefined;
  #labels: Promise<void> | undefined;

  constructor(private readonly asked: Asked) {}

  async run({ login, thread, comment, ownCommits = [] }: Setting): Promise<Outcome> {
    const { job, request, event, client, cancel } = this.asked;
    const { token, app, commitThroughApi, model } = readInputs();
    const site = readSite();
    const links = linksOf(site, run.id);
    secrets.add(basicCredential(token));
    this.#labels = createLabels(client, jobs).catch(() => log('The labels for the jobs could not be created.'));
    const args = readArguments(job, visibleText(request.args));
    const text = thread && seenText(thread, request.seen?.text, event.payload.pull_request ?? event.payload.issue);
    const pusher = (this.#pusher = app ? await appPusher(site, app, hide, log) : tokenPusher(login, token));

    const remote = await openWorkspace({ folder: run.workspace, site, token, author: pusher.login, env: run.env });
    const { repo } = remote;
    const defaultBranch = event.payload.repository?.default_branch ?? (await remote.defaultBranch());
    const commit = await remote.fetch(HEADS + defaultBranch, cancel);
    if (!commit) throw new OutsideError(`The default branch "${defaultBranch}" is not there. Ask again.`);
    const config = await configAt(repo, commit);

    const trunk = { branch: defaultBranch, commit };
    const { start = trunk, range } = thread?.pull ? await fetchPullRequest(remote, thread.pull, trunk, cancel) : {};
    const isOurs = (oid: string): boolean => ownCommits.some((known) => oid.startsWith(known));
    if (range) await refuseMovedHead(client, repo, range, request.seen, isOurs);
    await checkOut(remote, start.commit, cancel);

    let activity = '';
    const onProgress = (progress: Progress): void => {
      if (progress.activity !== activity) log((activity = progress.activity));
      comment?.show(secrets.redact(renderProgress(job.name, secrets.redactAll(progress), links.run())));
    };
    const parts = { client, remote, pusher, links, start, defaultBranch, commitThroughApi, secrets, log, onProgress };
    const host = (this.#host = new GitHubHost(parts));
    if (text?.note) host.note(md`${text.note}`);
    if (job.runsCode) {
      keepHeapSmall();
      const note = await checkOutSubmodules(remote, cancel);
      if (note) host.note(note);
      if (config.sandbox.mode !== 'off') await setUpBubblewrap(run.env, log, cancel);
    }

    const subject = thread &&
      text && { number: thread.number, url: thread.html_url, title: text.title, body: text.body, pullRequest: range };
    const door = { config, repo, host, model: anthropicModel(model), secrets, env: run.env, cancel };
    return runJob(job, { ...args, subject }, { ...door, sandbox: 'required' });
  }

  /** The commits that the job put on the branch that it started from. */
  commits(): string[] {
    return this.#host?.refs.written.get(this.#host.start.branch) ?? [];
  }

  async close(): Promise<void> {
    await this.#pusher?.revoke();
    if (!this.asked.cancel.aborted) await this.#labels;
  }
}

/** Given the default branch's commit, so that a pull request cannot loosen its own rules. */
async function configAt(repo: Repo, commit: string): Promise<Config> {
  const oid = await repo.resolve(`${commit}:${CONFIG_PATH}`);
  const misnamed = CONFIG_PATH.replace(/\.yml$/, '.yaml');
  if (!oid && (await repo.resolve(`${commit}:${misnamed}`))) {
    throw new InputError(`Rename ${misnamed} to ${CONFIG_PATH}, or it will not be read.`);
  }
  return readConfig(oid ? (await repo.blobs([oid]))[0] : undefined);
}
