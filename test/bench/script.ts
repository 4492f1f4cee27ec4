// The benchmark's model: the same replies for the baseline and for Slicewright, each after the same wait.
import { setTimeout as sleep } from 'node:timers/promises';
import { call, type Reply, submit, type Turn } from '../support/model.ts';
import type { Fault } from './generated-app.ts';

export type Asked = Pick<Turn, 'prompt' | 'index' | 'answerFields'>;

export const REPLIES_A_FIX = 6;

export const isFixer = (turn: Asked) => turn.answerFields.includes('outcome');
export const isReviewer = (turn: Asked) => turn.answerFields.includes('verdict');

/** A fixer finds the route, reads the client and the route, edits, runs the suite and submits. */
function fixerReplies({ resource, path, wrong, right }: Fault): Reply[] {
  const steps = [
    call('search', { pattern: `under /${resource}\\b` }),
    call('read_file', { path: 'client/client.js' }),
    call('read_file', { path }),
    call('edit_file', { path, old: wrong, new: right }),
    call('run_tests'),
  ];
  const answer = { outcome: 'fixed', reason: `Corrected a line in ${path}.`, hypothesis: 'The route is wrong.' };
  return [...steps.map((step) => ({ tools: [step] })), submit(answer)];
}

export function benchScript(faults: Fault[], waitMs: number) {
  return async (turn: Asked): Promise<Reply> => {
    if (waitMs > 0) await sleep(waitMs);
    if (isReviewer(turn)) return submit({ verdict: 'genuine', reason: 'It corrects the route for every input.' });
    const target = /^Target: (.*)$/m.exec(turn.prompt)?.[1];
    const fault = faults.find(({ tests }) => tests.some((title) => target?.includes(title)));
    if (!fault) throw new Error(`No fault breaks this target: ${target}`);
    return fixerReplies(fault)[turn.index];
  };
}
