import type { Markdown } from '../../../markdown/write.ts';
import type { Draft } from '../../../repo/draft.ts';

/** Where a plan is kept: the plans branch, the user's disk, or a branch on GitHub. */
export interface Place {
  /** The plan's files and their neighbours, as they were when the job began. */
  draft: Draft;
  /** Runs `change` on the files as they are now, again if someone writes meanwhile, and keeps what it wrote. */
  save(message: string, change: (now: Draft) => Promise<void>): Promise<Saved>;
}

export interface Saved {
  /** A sentence for the report. */
  where: Markdown;
  commit?: string;
}
