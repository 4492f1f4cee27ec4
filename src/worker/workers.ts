import type Anthropic from '@anthropic-ai/sdk';
import * as z from 'zod';
import type { Config } from '../config/schema.ts';
import { InputError } from '../errors.ts';
import { clip, clipMiddle, oneLine } from '../text/cut.ts';
import type { Secrets } from '../text/secrets.ts';
import type { Calls } from './calls.ts';
import { Conversation, SUBMIT } from './conversation.ts';
import type { ModelReply } from './model.ts';
import type { Evidence, Failure, Task, WorkerResult } from './task.ts';
import { LONGEST_RESULT } from './tools/tool.ts';

type Ending<Answer> = { ok: true; answer: Answer } | { ok: false; failure: Failure; detail: string };
type ToolResult = Anthropic.ToolResultBlockParam & { content: string };

/** A worker ends after this many turns in a row in which it did nothing usable. */
const STRIKES = 3;
/** A worker ends after this many answers that code had to send back. */
const REPAIRS = 5;
const WARN_AT_TURNS_LEFT = 3;

const ADVICE = {
  'cut-off': 'Your reply reached the output limit, so none of its tool calls ran. Do the same in smaller steps.',
  malformed: 'Your last reply held tool input that is not valid JSON, so it was dropped. Send it again.',
  'no-answer': `Only tool calls are read. Go on with the tools, or give your answer by calling ${SUBMIT}.`,
};

const STRUCK_OUT = {
  'cut-off': 'its replies kept reaching the output limit',
  malformed: 'it kept sending tool input that was not valid',
  'no-answer': `it stopped without calling ${SUBMIT}`,
};

const failed = (failure: Failure, detail: string): Ending<never> => ({ ok: false, failure, detail });

/** The one model loop. Every job runs its workers through it. */
export class Workers {
  constructor(
    private readonly calls: Calls,
    private readonly config: Config,
    private readonly secrets: Secrets,
    private readonly stop: AbortSignal,
    private readonly log: (line: string) => void,
  ) {}

  /**
   * Runs one worker to its end. Call it as often as you like at once: `limits.workers` calls are in flight at most.
   * Throws `Stopped` at the job's limits, and `OutsideError` when the API cannot be used.
   */
  async run<Answer>(task: Task<Answer>): Promise<WorkerResult<Answer>> {
    const evidence: Evidence = { turns: 0, toolCalls: [], sources: [], searchErrors: [] };
    const signal = task.signal ? AbortSignal.any([this.stop, task.signal]) : this.stop;
    try {
      return Object.assign(evidence, await this.#converse(task, evidence, signal));
    } catch (error) {
      if (this.stop.aborted || !task.signal?.aborted) throw error;
      return { ...evidence, ...failed('dismissed', 'it was no longer needed') };
    }
  }

  async #converse<Answer>(task: Task<Answer>, evidence: Evidence, signal: AbortSignal): Promise<Ending<Answer>> {
    const conversation = new Conversation(task, this.config.models, this.secrets);
    const { turns } = this.config.limits;
    let strikes = 0;
    let repairs = 0;

    while (evidence.turns < turns) {
      const reply = await this.calls.send(conversation.request(), signal);
      evidence.turns += 1;
      if (reply === 'too-long') return failed('context', 'its conversation outgrew the context window');

      const results: ToolResult[] = [];
      let strike: keyof typeof ADVICE | undefined = 'malformed';
      if (reply !== 'unreadable') {
        if (reply.stop_reason === 'refusal') return failed('refusal', 'the model refused the task');
        if (reply.stop_reason === 'model_context_window_exceeded')
          return failed('context', 'its context window is full');
        conversation.hear(reply);
        noteSearches(reply, evidence);
        if (reply.stop_reason === 'pause_turn') continue;

        const uses = reply.content.filter((block) => block.type === 'tool_use');
        strike = reply.stop_reason === 'max_tokens' ? 'cut-off' : uses.length ? 'malformed' : 'no-answer';
        for (const use of uses) {
          signal.throwIfAborted();
          const done = strike === 'cut-off' ? refused('Not run.') : await this.#call(task, use, evidence, signal);
          if ('answer' in done) return { ok: true, answer: done.answer };
          if (done.wellFormed) strike = undefined;
          if (use.name === SUBMIT && ++repairs > REPAIRS) {
            return failed('malformed', `its answer never passed the checks: ${clip(oneLine(done.text), 400)}`);
          }
          const content = clipMiddle(this.secrets.redact(done.text), LONGEST_RESULT + 1000) || '(nothing)';
          results.push({ type: 'tool_result', tool_use_id: use.id, content, ...(done.failed && { is_error: true }) });
        }
      }

      strikes = strike ? strikes + 1 : 0;
      if (strike && strikes === STRIKES) return failed(strike, STRUCK_OUT[strike]);
      const remarks = [
        strike && (strike !== 'malformed' || results.length === 0) && ADVICE[strike],
        turns - evidence.turns === WARN_AT_TURNS_LEFT &&
          `You have ${WARN_AT_TURNS_LEFT} turns left. Call ${SUBMIT} soon.`,
      ];
      conversation.say([...results, ...remarks.flatMap((text) => (text ? [{ type: 'text' as const, text }] : []))]);
    }
    return failed('turns', `it used all ${turns} turns`);
  }

  async #call<Answer>(
    task: Task<Answer>,
    { name, input }: Anthropic.ToolUseBlock,
    evidence: Evidence,
    signal: AbortSignal,
  ): Promise<{ answer: Answer } | CallResult> {
    if (name === SUBMIT) {
      const parsed = task.answer.safeParse(this.secrets.redactAll(input ?? {}));
      if (!parsed.success)
        return refused(`The answer is not valid. Submit it again.\n${z.prettifyError(parsed.error)}`);
      const faults = (await task.check?.(parsed.data, evidence)) ?? [];
      if (faults.length === 0) return { answer: parsed.data };
      return { ...refused(['Not accepted. Mend these and submit again:', ...faults].join('\n- ')), wellFormed: true };
    }

    const tool = task.tools.find((offered) => offered.name === name);
    if (!tool)
      return refused(`There is no tool ${name}. You have: ${[...task.tools.map((t) => t.name), SUBMIT].join(', ')}.`);
    const parsed = tool.input.safeParse(input);
    if (!parsed.success) return refused(`The input is not valid.\n${z.prettifyError(parsed.error)}`);
    const [about] = Object.values(parsed.data).filter((value) => typeof value === 'string');
    this.log(`  ${task.role}: ${name} ${clip(oneLine(this.secrets.redact(about ?? '')), 100)}`.trimEnd());
    try {
      const text = await tool.run(parsed.data, signal);
      evidence.toolCalls.push({ name, input: parsed.data });
      return { text, failed: false, wellFormed: true };
    } catch (error) {
      if (error instanceof InputError) return { ...refused(error.message), wellFormed: true };
      throw error;
    }
  }
}

interface CallResult {
  text: string;
  failed: boolean;
  wellFormed: boolean;
}

function refused(text: string): CallResult {
  return { text, failed: true, wellFormed: false };
}

function noteSearches(reply: ModelReply, evidence: Evidence): void {
  for (const block of reply.content) {
    if (block.type !== 'web_search_tool_result') continue;
    if (!Array.isArray(block.content)) evidence.searchErrors.push(block.content.error_code);
    else if (block.content.length > 0) {
      evidence.toolCalls.push({ name: 'web_search', input: {} });
      evidence.sources.push(...block.content.map(({ url, title }) => ({ url, title })));
    }
  }
}
