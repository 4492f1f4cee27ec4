import type { IndexRow } from '../../plans/indexes.ts';
import type { Task, WorkerResult } from '../../worker/task.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Workbench } from '../check-plan/index.ts';
import type { Templates } from './templates.ts';

/** What the phases work from, besides the workbench. */
export interface Planning {
  request: string;
  index: readonly IndexRow[];
  templates: Templates;
  mustBuild: boolean;
}

type Phase<Answer> = Omit<Task<Answer>, 'shared' | 'tools' | 'prompt'> & { evidence: readonly string[] };

/** Runs a worker that can read the repository and change nothing. */
export function runPhase<Answer>({ ports, briefing }: Workbench, phase: Phase<Answer>): Promise<WorkerResult<Answer>> {
  return ports.workers.run({
    ...phase,
    shared: briefing.shared,
    prompt: phase.evidence.filter(Boolean).join('\n\n'),
    tools: readTools(briefing.code, ports.scope),
  });
}
