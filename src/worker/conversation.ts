import type Anthropic from '@anthropic-ai/sdk';
import * as z from 'zod';
import type { Config } from '../config/schema.ts';
import type { Secrets } from '../text/secrets.ts';
import type { ModelReply, ModelRequest } from './model.ts';
import type { Task } from './task.ts';

type Said = Anthropic.TextBlockParam | (Anthropic.ToolResultBlockParam & { content: string });

export const SUBMIT = 'submit';
const CACHED = { cache_control: { type: 'ephemeral' } } as const;
/** Thinking counts toward this, and every current model allows it. */
const MAX_TOKENS = 64_000;

/**
 * One worker's messages. They are only ever added to, because a thinking block is bound to all that came before it;
 * so text is redacted once, on its way in.
 */
export class Conversation {
  readonly #fixed: Omit<ModelRequest, 'messages'>;
  readonly #messages: { role: 'user' | 'assistant'; content: Anthropic.ContentBlockParam[] }[] = [];

  constructor(
    task: Omit<Task<unknown>, 'check'>,
    models: Config['models'],
    private readonly secrets: Secrets,
  ) {
    const tier = task.model ?? 'default';
    const submit = { name: SUBMIT, description: 'Give your final answer. This ends your work.', input: task.answer };
    const tools: Anthropic.ToolUnion[] = [...task.tools, submit].map(({ name, description, input }) => {
      return { name, description, input_schema: schemaOf(input) };
    });
    if (task.webSearches) tools.push({ type: 'web_search_20250305', name: 'web_search', max_uses: task.webSearches });
    const system = [task.system, task.shared].flatMap((text) => (text?.trim() ? [this.#clean(text.trim())] : []));
    this.#fixed = {
      model: models[tier] ?? models.default,
      max_tokens: MAX_TOKENS,
      ...(models.effort && tier !== 'light' && { output_config: { effort: models.effort } }),
      tools,
      system: markLast(system.map((text) => ({ type: 'text', text }))),
    };
    this.say([{ type: 'text', text: task.prompt }]);
  }

  say(said: readonly Said[]): void {
    const content = said.map((block) =>
      block.type === 'text'
        ? { ...block, text: this.#clean(block.text) }
        : { ...block, content: this.#clean(block.content) },
    );
    this.#messages.push({ role: 'user', content });
  }

  /** The API refuses an empty text block, and a turn of thinking alone, so neither is kept. */
  hear(reply: ModelReply): void {
    const content = reply.content.filter((block) => block.type !== 'text' || block.text.trim());
    if (content.every((block) => block.type.endsWith('thinking'))) return;
    this.#messages.push({ role: 'assistant', content });
  }

  /** Marks the last two user turns: one writes the cache, and the other finds it however many blocks lie between. */
  request(): ModelRequest {
    const marked = this.#messages.filter(({ role }) => role === 'user').slice(-2);
    const messages = this.#messages.map((m) => (marked.includes(m) ? { ...m, content: markLast(m.content) } : m));
    return { ...this.#fixed, messages };
  }

  #clean(text: string): string {
    return this.secrets.redact(text).toWellFormed();
  }
}

function markLast<Block extends object>(content: readonly Block[]): Block[] {
  return content.map((block, i) => (i === content.length - 1 ? { ...block, ...CACHED } : block));
}

function schemaOf(input: z.ZodType): Anthropic.Tool.InputSchema {
  const schema = z.toJSONSchema(input, {
    io: 'input',
    // Every integer gets these bounds from zod. They tell the model nothing.
    override: ({ jsonSchema }) => {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  });
  delete schema.$schema;
  return { ...schema, type: 'object' };
}
