// Report comments and the hidden marker that ends each. Anyone can paste a marker, so it counts only with our name on it.
import { OutsideError } from '../../errors.ts';
import { holderOf, reasonOf, statusOf } from '../../triggers/api.ts';
import { MARKER } from '../../triggers/command.ts';
import type { Client } from './client.ts';
import { WORKFLOW_LOGIN } from './pusher.ts';

export interface Mark {
  /** The request's key. */
  key: string;
  /** Random, so that a run knows its own comment even where GitHub's answer was lost. */
  writer: string;
  state: 'running' | 'finished';
  /** The starts of the ids of the commits that the job put on the pull request. */
  commits: string[];
}

export interface MarkedComment extends Mark {
  id: number;
  author: string | undefined;
}

const MARK = new RegExp(`${MARKER} report (\\S+) (\\w+) (running|finished)((?: [\\da-f]{16})*) -->\\s*$`);
const ID_LENGTH = 16;
const MOST_COMMITS = 250;

export function marked(text: string, { key, writer, state, commits }: Mark): string {
  const ids = commits.slice(-MOST_COMMITS).map((commit) => commit.slice(0, ID_LENGTH));
  return `${text}\n\n${[MARKER, 'report', key, writer, state, ...ids].join(' ')} -->`;
}

/** Every comment that ends in a marker, oldest first, whoever wrote it. */
export async function listMarked({ paginate, owner, repo }: Client, number: number): Promise<MarkedComment[]> {
  const query = { owner, repo, issue_number: number, per_page: 100 };
  const all = await paginate('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', query).catch(
    (error: unknown) => {
      if (statusOf(error) === 404) return [];
      throw new OutsideError(`Cannot read the comments of #${number}: ${reasonOf(error)}.`);
    },
  );
  return all.flatMap(({ id, user, body }) => {
    const [, key, writer = '', state, commits = ''] = MARK.exec(body ?? '') ?? [];
    const mark = { key, writer, state, commits: commits.split(' ').filter(Boolean) } as Mark;
    return key ? [{ ...mark, id: Number(id), author: user?.login }] : [];
  });
}

/** Only a person's token can ask for its name. An App's shows in the first comment that it writes. */
export async function guessLogin(client: Client): Promise<string> {
  return (await holderOf(client)) ?? WORKFLOW_LOGIN;
}
