import type { RunEvent } from './runner.ts';

/** Every command, label and branch that starts a job holds one of these. */
const TELLTALE = /slice|fix-integration/i;

/** A cheap test that lets through all that `readEvent` could accept, without loading it or the jobs. */
export function mayAskForSomething({ name, payload, inputs }: RunEvent): boolean {
  if (inputs?.job || name === 'workflow_dispatch' || name === 'schedule') return true;
  if (payload.action === 'created') return TELLTALE.test(payload.comment?.body ?? '');
  if (payload.action === 'labeled') return TELLTALE.test(payload.label?.name ?? '');
  return payload.action === 'closed';
}
