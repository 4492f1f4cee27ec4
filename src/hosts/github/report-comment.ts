import { setTimeout as sleep } from 'node:timers/promises';
import { mayHaveHappened, ONCE, statusOf } from '../../triggers/api.ts';
import { cannotComment } from '../../triggers/reply.ts';
import type { Client } from './client.ts';
import { listMarked, type Mark, marked, type MarkedComment } from './comments.ts';
import { fit, LONGEST_BODY } from './fit.ts';

const EDIT_EVERY_MS = 30_000;
const ATTEMPTS = 3;

/** Which comment is meant. The `post` step gets this too. */
export interface CommentAddress {
  number: number;
  key: string;
  writer: string;
  runUrl: string | undefined;
}

/** A request's one comment: made when the job starts, edited with its progress, and turned into its report. */
export class ReportComment {
  /** Who GitHub says wrote it. */
  author: string | undefined;
  #id: number | undefined;
  #earlierCommits: string[] = [];
  #shown = '';
  #wanted = '';
  #timer: NodeJS.Timeout | undefined;
  #editing: Promise<unknown> | undefined;

  constructor(
    private readonly client: Client,
    private readonly address: CommentAddress,
  ) {}

  /** Takes over a comment of an earlier attempt. */
  adopt({ id, author, commits }: MarkedComment): void {
    [this.#id, this.author, this.#earlierCommits] = [id, author, commits];
  }

  /** Shows the first text. False where another run of the same request got there first: this one is to do nothing. */
  async begin(text: string): Promise<boolean> {
    const isNew = this.#id === undefined;
    await this.#write(text, 'running', []);
    if (isNew && (await this.#withdrawIfSecond())) return false;
    this.#shown = this.#wanted = text;
    this.#scheduleEdit();
    return true;
  }

  /** Only the latest text is shown, at the next edit. */
  show(text: string): void {
    this.#wanted = text;
  }

  async finish(report: string, commits: readonly string[] = []): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // An edit that is under way must not land on top of the report.
    await this.#editing;
    await this.#write(report, 'finished', commits);
  }

  #scheduleEdit(): void {
    const edit = async (): Promise<void> => {
      const text = this.#wanted;
      // Progress is not worth a retry. The next edit brings newer.
      if (text !== this.#shown && (await this.#edit(this.#body(text, 'running', []), ONCE).catch(() => false))) {
        this.#shown = text;
      }
      if (this.#timer) this.#scheduleEdit();
    };
    this.#timer = setTimeout(() => void (this.#editing = edit()), EDIT_EVERY_MS).unref();
  }

  #body(text: string, state: Mark['state'], commits: readonly string[]): string {
    const { key, writer, runUrl } = this.address;
    return marked(fit(text, LONGEST_BODY, runUrl), {
      key,
      writer,
      state,
      commits: [...this.#earlierCommits, ...commits],
    });
  }

  async #write(text: string, state: Mark['state'], commits: readonly string[]): Promise<void> {
    const body = this.#body(text, state, commits);
    try {
      if (!(await this.#edit(body))) await this.#create(body);
    } catch (error) {
      throw cannotComment(this.address.number, error);
    }
  }

  /** False where there is no comment yet, or someone deleted it. */
  async #edit(body: string, options = {}): Promise<boolean> {
    const { request, owner, repo } = this.client;
    if (this.#id === undefined) return false;
    try {
      const fields = { owner, repo, comment_id: this.#id, body, ...options };
      await request('PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}', fields);
      return true;
    } catch (error) {
      if (statusOf(error) === 404) return false;
      throw error;
    }
  }

  async #create(body: string): Promise<void> {
    const { request, owner, repo } = this.client;
    const { number, writer } = this.address;
    for (let attempt = 1; ; attempt++) {
      try {
        const fields = { owner, repo, issue_number: number, body, ...ONCE };
        const { data } = await request('POST /repos/{owner}/{repo}/issues/{issue_number}/comments', fields);
        [this.#id, this.author] = [Number(data.id), data.user?.login];
        return;
      } catch (error) {
        if (!mayHaveHappened(error)) throw error;
        await sleep(attempt * 500);
        const made = (await listMarked(this.client, number)).find((comment) => comment.writer === writer);
        if (made) return this.adopt(made);
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }

  /** Two runs can both find no comment and both write one. The older comment wins. */
  async #withdrawIfSecond(): Promise<boolean> {
    const { request, owner, repo } = this.client;
    const { number, key } = this.address;
    const all = await listMarked(this.client, number).catch(() => []);
    const first = all.find((comment) => comment.key === key && comment.author === this.author);
    if (!first || !this.#id || first.id === this.#id) return false;
    const route = 'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}';
    await request(route, { owner, repo, comment_id: this.#id }).catch(() => undefined);
    return true;
  }
}
