// Which session plans are finished.
import pLimit from 'p-limit';
import type { Host } from '../../hosts/host.ts';
import { type IndexRow, readIndex } from '../../plans/indexes.ts';
import { listSessions, type SessionPlan } from '../../plans/layout.ts';
import { pairByName } from '../../plans/names.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { readTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';

/** People may have left a row without a file, or a file without a row. */
export interface Session {
  name: string;
  rows: IndexRow[];
  plan: SessionPlan | undefined;
  text: string;
}

const ISSUES_AT_ONCE = 8;

/** Every session plan that has a row or is not yet archived. */
export async function readSessions(plans: Draft): Promise<Session[]> {
  const open = pairByName(await readIndex(plans, 'sessions'), listSessions(plans)).filter(
    ({ rows, plan }) => rows.length > 0 || !plan?.retired,
  );
  const texts = await readTexts(
    plans,
    open.flatMap(({ plan }) => plan?.path ?? []),
  );
  return open.map((session) => ({ ...session, text: texts.get(session.plan?.path ?? '') ?? '' }));
}

/** A test for a DONE row, or an issue that was closed as completed. It asks the host once about each issue. */
export function finishedTest(host: Host): (session: Session) => Promise<boolean> {
  const limit = pLimit(ISSUES_AT_ONCE);
  const states = new Map<number, ReturnType<Host['issueState']>>();
  const stateOf = (issue: number): ReturnType<Host['issueState']> => {
    const state = states.get(issue) ?? limit(() => host.issueState(issue));
    states.set(issue, state);
    return state;
  };
  return async ({ rows, plan, text }) => {
    if (rows.some((row) => row.status === 'DONE')) return true;
    // A file in the archive tells nothing of a later row that has the same name.
    const issue = plan?.retired ? undefined : recordedIssue(text);
    return issue !== undefined && (await stateOf(issue)) === 'completed';
  };
}
