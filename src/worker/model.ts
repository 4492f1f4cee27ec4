import type Anthropic from '@anthropic-ai/sdk';

export type ModelRequest = Anthropic.MessageCreateParamsNonStreaming;
export type ModelReply = Anthropic.Message;

export interface CallHooks {
  signal: AbortSignal;
  /** The reply has begun, so its prompt is in the cache. */
  onStart(): void;
  /** Once for each attempt that used tokens, broken ones included. */
  onUsage(usage: Anthropic.Usage): void;
  onRetry(cause: string, seconds: number): void;
}

/** The model, as the worker loop sees it. Failures that a retry can mend never come out of it. */
export interface Model {
  send(request: ModelRequest, hooks: CallHooks): Promise<ModelReply | 'too-long' | 'unreadable'>;
}
