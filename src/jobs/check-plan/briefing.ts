import { type Learnings, openLearnings } from '../../learnings/recall.ts';
import { Draft } from '../../repo/draft.ts';
import { conventions, repositoryFiles } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import { houseRules } from './house-rules.ts';

/** What every planning worker is told about the repository. */
export interface Briefing {
  /** The repository at the commit that the job started from. */
  code: Draft;
  learnings: Learnings;
  /** For a task's `shared` text. */
  shared: string;
}

export async function openBriefing(ports: Ports): Promise<Briefing> {
  const code = await Draft.open(ports.repo, ports.host.start.commit);
  const [learnings, conventionFiles] = await Promise.all([openLearnings(code, ports), conventions(code, ports.scope)]);
  const parts = [conventionFiles, houseRules(ports.config), learnings.critical, repositoryFiles(code, ports.scope)];
  return { code, learnings, shared: parts.filter(Boolean).join('\n\n') };
}
