import type { Markdown } from '../markdown/write.ts';

/** Where a request came from and its report goes: GitHub, or the terminal. */
export interface Host {
  readonly kind: 'github' | 'terminal';
  readonly refs: Refs;
  readonly links: Links;
  /**
   * The branch that the request is about and the commit that is checked out: a pull request's head, the default
   * branch for an issue or a schedule, or the terminal's current branch. `branch` is absent on a detached head.
   */
  readonly start: { branch: string | undefined; commit: string };
  /** Shows how far the job is. Cheap: the host decides how often to pass it on. */
  progress(progress: Progress): void;
  /** One line for the log. The host redacts and defuses it. */
  log(line: string): void;
  /** How a person asks this host for a job, as in `/slice accept billing` or `slicewright accept billing`. */
  command(job: string, ...args: string[]): string;
  /** Things that the host has to tell in the final report, such as CI that waits for approval. */
  notes(): Markdown[];
  /** `undefined` when the issue is gone or the host has no issues. */
  issueState(number: number): Promise<'open' | 'completed' | 'not-planned' | undefined>;
  /** Opens a pull request from a branch that is already written, or updates the one that is open for it. */
  ensurePullRequest(request: PullRequestContent): Promise<PullRequestOutcome>;
  setCheckRun(check: CheckRun): Promise<void>;
  /** The user's own files. Only the terminal has them. */
  readonly local?: LocalFiles;
}

export interface Progress {
  activity: string;
  done?: number;
  total?: number;
}

/** The refs that everyone shares: the remote's on GitHub, the local repository's in the terminal. Names are full. */
export interface Refs {
  /** The commit that a ref is at now, with its history present in the local repository. */
  read(ref: string): Promise<string | undefined>;
  /** The names of the refs under a prefix that ends in `/`. */
  list(prefix: string): Promise<string[]>;
  /** Moves a branch forward to `commit`, or creates it. A ref outside `refs/heads` is simply set. */
  write(ref: string, commit: string): Promise<RefWrite>;
  remove(ref: string): Promise<void>;
}

export type RefWrite =
  /** `renamed` maps our commits to the host's own, where it made them anew to sign them. */
  | { kind: 'written'; commit: string; renamed?: ReadonlyMap<string, string> }
  /** The branch holds commits that ours does not. Read it again and rebuild. */
  | { kind: 'raced' }
  | { kind: 'refused'; reason: string };

/** Addresses for a report. The terminal has none. */
export interface Links {
  commit(commit: string): string | undefined;
  file(branch: string, path: string, line?: number): string | undefined;
  branch(branch: string): string | undefined;
  run(): string | undefined;
}

export interface PullRequestContent {
  branch: string;
  title: string;
  body: Markdown;
  draft: boolean;
}

/** With no `number`, none was opened: `advice` says why and what to do, such as a compare link or a git command. */
export type PullRequestOutcome = { number: number; url: string } | { number?: undefined; advice: Markdown };

export interface CheckRun {
  name: string;
  commit: string;
  conclusion: 'success' | 'neutral' | 'failure';
  title: string;
  summary: Markdown;
  annotations: { path: string; line: number; level: 'notice' | 'warning' | 'failure'; message: string }[];
}

export interface LocalFiles {
  /** The folder that the command was typed in. */
  cwd: string;
  home: string;
}

/** The issue or pull request that a job was asked on. Its text is as the maintainer saw it, with hidden parts removed. */
export interface Subject {
  number: number;
  title: string;
  body: string;
  url: string;
  pullRequest?: {
    merged: boolean;
    headBranch: string;
    baseBranch: string;
    /** `base..head` is the pull request's own work. Both are in the local repository, merged or not. */
    base: string;
    head: string;
  };
}
