import * as z from 'zod';
import type { Draft } from '../../repo/draft.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import type { Contract } from './contract.ts';
import system from './critic.md';

const answer = z.object({ findings: z.array(z.string()).max(15) });

/** What a fresh reviewer, which sees only the spec and the tests, has against a suite. One that fails has not approved. */
export async function criticize(
  { workers }: Ports,
  contract: Contract,
  draft: Draft,
  paths: readonly string[],
): Promise<{ findings: string[]; failed: boolean }> {
  const tests = [...(await draft.readAll(paths))].map(([path, text]) => tagged('tests', text, { path }));
  const prompt = [contract.text, ...tests].join('\n\n');
  const result = await workers.run({ role: 'suite reviewer', system, prompt, tools: [], answer, model: 'review' });
  if (result.ok) return { findings: result.answer.findings, failed: false };
  return {
    findings: [`The suite was not reviewed, because the reviewer gave no answer: ${result.detail}.`],
    failed: true,
  };
}
