import type { Learnings } from '../../../learnings/recall.ts';
import { count } from '../../../text/words.ts';
import type { Task, WorkerResult } from '../../../worker/task.ts';
import type { Tool } from '../../../worker/tools/tool.ts';
import type { Ports } from '../../job.ts';
import type { Manifest } from '../manifest.ts';

interface LogEntry {
  worker: string;
  /** As the harness saw them, each with how often it was called. */
  tools: string[];
  outcome: string;
}

/** What the stages of one run share. */
export interface Run {
  ports: Ports;
  manifest: Manifest;
  learnings: Learnings;
  /** Reading the repository's code. No worker here can write to it. */
  tools: Tool[];
  /** The plan, the conventions and the critical patterns, for a task's `shared` text. */
  context: string;
  log: LogEntry[];
  /** Work that was not done, each in a sentence. Any makes the result partial. */
  gaps: string[];
}

/** Runs a worker, and a fresh one if the first fails. Each try goes into the log. */
export async function ask<Answer>(
  run: Run,
  task: Task<Answer>,
  summarize: (answer: Answer) => string,
  tries = 2,
): Promise<WorkerResult<Answer>> {
  const result = await run.ports.workers.run(task);
  const names = result.toolCalls.map(({ name }) => name);
  const tools = [...new Set(names)].map((name) => `${name} ×${names.filter((other) => other === name).length}`);
  const errors = result.searchErrors;
  const outcome = [
    result.ok ? summarize(result.answer) : `failed: ${result.detail}`,
    errors.length > 0 && `${count(errors.length, 'search', 'searches')} failed (${[...new Set(errors)].join(', ')})`,
  ];
  run.log.push({ worker: task.role, tools, outcome: outcome.filter(Boolean).join('; ') });
  return result.ok || tries === 1 ? result : ask(run, task, summarize, tries - 1);
}

export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');
