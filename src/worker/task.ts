import type * as z from 'zod';
import type { Tool } from './tools/tool.ts';

/** One small task for one fresh conversation. */
export interface Task<Answer> {
  /** Names the worker in the log, as in `fixer` or `auditor`. */
  role: string;
  /** The role's standing brief. Keep it the same for every worker of the role, so that they share the cache. */
  system: string;
  /** Text that every worker of the role gets in this run, such as the convention files. It is cached too. */
  shared?: string;
  /** The first message: this worker's own task and evidence. */
  prompt: string;
  /** `submit` is added to these. */
  tools: readonly Tool[];
  /** The input of `submit`: an object. Descriptions in it reach the model. */
  answer: z.ZodType<Answer>;
  /** Code's own check of a well-formed answer. Faults go back to the worker to repair. */
  check?: (answer: Answer, evidence: Evidence) => readonly string[] | Promise<readonly string[]>;
  model?: 'default' | 'light' | 'review';
  /** Offers Anthropic's web search, for at most this many searches a call. */
  webSearches?: number;
  /** Ends this one worker, with the reason `dismissed`. */
  signal?: AbortSignal;
}

/** What the harness saw a worker do. The worker has no say in it. */
export interface Evidence {
  turns: number;
  /** The calls that succeeded, in order. A web search that returned results counts as `web_search`. */
  toolCalls: { name: string; input: unknown }[];
  /** The pages that web searches really returned. */
  sources: { url: string; title: string }[];
  /** Error codes of web searches that failed. */
  searchErrors: string[];
}

export type Failure = 'refusal' | 'context' | 'turns' | 'cut-off' | 'malformed' | 'no-answer' | 'dismissed';

/** A worker that failed has given no answer. Never take that for an empty one. */
export type WorkerResult<Answer> = Evidence &
  ({ ok: true; answer: Answer } | { ok: false; failure: Failure; detail: string });
