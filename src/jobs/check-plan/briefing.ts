import { type Learnings, openLearnings } from '../../learnings/recall.ts';
import { Draft } from '../../repo/draft.ts';
import { conventions, tagged } from '../../worker/prompt.ts';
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

const MOST_PATHS = 300;

export async function openBriefing(ports: Ports): Promise<Briefing> {
  const code = await Draft.open(ports.repo, ports.host.start.commit);
  const [learnings, conventionFiles] = await Promise.all([openLearnings(code, ports), conventions(code, ports.scope)]);
  const listing = outline(code.paths().filter((path) => !ports.scope.hidden(path)));
  const parts = [conventionFiles, houseRules(ports.config), learnings.critical, tagged('repository_files', listing)];
  return { code, learnings, shared: parts.filter(Boolean).join('\n\n') };
}

/** Every path of a small repository, and of a large one its folders, as deep as there is room for. */
function outline(paths: readonly string[]): string {
  let shown = paths;
  for (let depth = 4; depth > 0 && shown.length > MOST_PATHS; depth -= 1) {
    const cut = new RegExp(`^((?:[^/]+/){${depth}}).+`, 's');
    shown = [...new Set(shown.map((path) => path.replace(cut, '$1…')))];
  }
  return shown.slice(0, MOST_PATHS).join('\n');
}
