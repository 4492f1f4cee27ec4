import { type Learnings, openLearnings } from '../learnings/recall.ts';
import type { Ports } from '../ports.ts';
import { Draft } from '../repo/draft.ts';
import { conventions, tagged } from '../worker/prompt.ts';
import { describeScope } from './referee/paths.ts';

/** What every worker that edits code is given in one run. */
export interface Briefing {
  /** The scope, the convention files and the critical patterns, for a task's `shared` text. */
  shared: string;
  learnings: Learnings;
}

export async function openBriefing(ports: Ports, commit: string): Promise<Briefing> {
  const head = await Draft.open(ports.repo, commit);
  const learnings = await openLearnings(head, ports);
  const shared = [
    tagged('scope', describeScope(ports.scope)),
    await conventions(head, ports.scope),
    learnings.critical,
  ];
  return { shared: shared.filter(Boolean).join('\n\n'), learnings };
}
