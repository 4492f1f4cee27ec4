import type { Links } from '../host.ts';
import type { Site } from './client.ts';

export interface GitHubLinks extends Links {
  /** The page that opens a pull request. */
  compare(base: string, branch: string): string;
}

const inUrl = (name: string): string => name.toWellFormed().split('/').map(encodeURIComponent).join('/');

export function linksOf({ serverUrl, owner, repo }: Site, runId: string | undefined): GitHubLinks {
  const home = `${serverUrl}/${owner}/${repo}`;
  return {
    commit: (commit) => `${home}/commit/${commit}`,
    // GitHub shows Markdown rendered, with no lines to point at, unless it is asked for plain.
    file: (branch, path, line) => `${home}/blob/${inUrl(branch)}/${inUrl(path)}${line ? `?plain=1#L${line}` : ''}`,
    branch: (branch) => `${home}/tree/${inUrl(branch)}`,
    compare: (base, branch) => `${home}/compare/${inUrl(base)}...${inUrl(branch)}?expand=1`,
    run: () => runId && `${home}/actions/runs/${runId}`,
  };
}
