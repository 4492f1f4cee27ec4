import type { Stopped } from '../../errors.ts';
import type { Host } from '../../hosts/host.ts';
import type { Delivered } from '../../learnings/destination.ts';
import { blocks, code, fold, join, list, type Markdown, md, section, table } from '../../markdown/write.ts';
import { clip } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import type { JobResult } from '../job.ts';
import type { Outcome } from './actions.ts';
import type { Cluster } from './select.ts';

export interface Refresh {
  inScope: number;
  deadReferences: number;
  /** Where a broad refresh started. */
  firstCluster: Cluster | undefined;
  outcomes: readonly Outcome[];
  failed: readonly { path: string; reason: string }[];
  /** What ended the run early. */
  halt: Error | undefined;
}

const LABELS: Record<Outcome['action'], string> = {
  keep: 'Kept',
  update: 'Updated',
  consolidate: 'Consolidated',
  replace: 'Replaced',
  delete: 'Deleted',
  stale: 'Marked stale',
};
const ACTIONS = Object.keys(LABELS) as Outcome['action'][];
const LONGEST_REASON = 600;

function countsOf({ outcomes }: Refresh): Record<string, number> {
  return Object.fromEntries(ACTIONS.map((name) => [name, outcomes.filter(({ action }) => action === name).length]));
}

/** The same in the report and in the pull request. */
export function summaryOf(refresh: Refresh): Markdown {
  const { outcomes, failed, firstCluster: first } = refresh;
  const changed = outcomes.filter(({ action }) => action !== 'keep');
  const kept = outcomes.filter(({ action }) => action === 'keep');
  const start =
    first &&
    md`The run started with the cluster ${code(first.name)}, where ${first.drifting} of ${count(first.members.length, 'file')} drift.`;
  return blocks(
    table(Object.values(LABELS), [Object.values(countsOf(refresh))]),
    join(
      [
        md`Code found ${count(refresh.deadReferences, 'dead reference')} in ${count(refresh.inScope, 'learning')}.`,
        start,
      ],
      ' ',
    ),
    table(['Learning', 'Action', 'Why', 'Evidence'], changed.map(rowOf)),
    section(
      'Not checked',
      list(failed.map(({ path, reason }) => md`${code(path)}: its investigator failed, since ${reason}.`)),
    ),
    kept.length > 0 &&
      fold(
        `${kept.length} kept`,
        list(kept.map(({ path, reason }) => md`${code(path)}: ${clip(reason, LONGEST_REASON)}`)),
      ),
  );
}

function rowOf({ path, action, reason, evidence, into }: Outcome): Markdown[] {
  const done = join([LABELS[action], into && md`into ${code(into)}`], ' ');
  return [
    code(path),
    done,
    md`${clip(reason, LONGEST_REASON)}`,
    join(evidence.map(({ file, line }) => code(`${file}:${line}`))),
  ];
}

export function resultOf(refresh: Refresh, delivered: Delivered | undefined, host: Host): JobResult {
  const { inScope, outcomes, failed, halt } = refresh;
  const unseen = inScope - outcomes.length - failed.length;
  const isWhole = failed.length === 0 && !halt;
  const short = outcomes.length > 0 ? 'partial' : 'failed';
  const { commit, branch, pullRequest, told = 'No file was changed.' } = delivered ?? {};
  const next = md`${count(unseen, 'learning was', 'learnings were')} not reached. Name a folder or a module with ${code(host.command('refresh-learnings', 'SCOPE'))}, or raise \`learnings.refresh-limit\`.`;
  return {
    status: isWhole ? 'success' : short,
    stopReason: stopReasonOf(refresh, delivered),
    report: {
      headline:
        inScope === 0 ? 'there are no learnings yet' : `checked ${outcomes.length} of ${count(inScope, 'learning')}`,
      body: inScope === 0 ? undefined : blocks(told, summaryOf(refresh)),
      notes: halt && [halt.message],
      next: unseen > 0 ? next : undefined,
    },
    fields: { counts: countsOf(refresh), files: outcomes, failed, notReached: unseen, commit, branch, pullRequest },
  };
}

function stopReasonOf({ halt, failed }: Refresh, delivered: Delivered | undefined): string {
  if (halt) return (halt as Partial<Stopped>).reason ?? 'infra';
  if (failed.length > 0) return 'worker-failed';
  return delivered ? 'refreshed' : 'unchanged';
}
