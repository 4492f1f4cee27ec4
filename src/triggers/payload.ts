// The parts of GitHub's payloads that we read. Nearly all are optional, since a missing one must not crash a door.
import * as z from 'zod';

const text = z.string().nullish();
const user = z.object({ login: z.string(), type: text }).nullish();
const side = z
  .object({ ref: text, sha: text, repo: z.object({ full_name: text, fork: z.boolean().nullish() }).nullish() })
  .nullish();

const subject = z.object({
  number: z.int().positive(),
  title: text,
  body: text,
  state: text,
  updated_at: text,
  /** On an issue that is a pull request. */
  pull_request: z.object({ merged_at: text }).nullish(),
  merged: z.boolean().nullish(),
  merged_at: text,
  head: side,
  base: side,
});

export const payloadSchema = z.object({
  action: text,
  sender: user,
  comment: z.object({ id: z.number(), body: text, user, created_at: text }).nullish(),
  label: z.object({ name: z.string() }).nullish(),
  issue: subject.nullish(),
  pull_request: subject.nullish(),
  schedule: text,
  inputs: z.record(z.string(), z.coerce.string().nullish()).nullish(),
});

export type Payload = z.output<typeof payloadSchema>;
export type SubjectPayload = z.output<typeof subject>;
export type PullRequestPayload = Pick<SubjectPayload, 'state' | 'merged' | 'merged_at' | 'head' | 'base'>;

export function isBot({ login, type }: NonNullable<Payload['sender']>): boolean {
  return type === 'Bot' || login.endsWith('[bot]');
}

/** The login of a person. A bot has none, which is what keeps our own comments from looping; nor has a deleted user. */
export function personOf(account: Payload['sender']): string | undefined {
  if (!account || isBot(account)) return undefined;
  return account.login === 'ghost' ? undefined : account.login;
}
