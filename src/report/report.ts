import type { Progress } from '../hosts/host.ts';
import { blocks, type Content, folded, join, link, list, Markdown, md, section } from '../markdown/write.ts';
import { count } from '../text/words.ts';
import type { Usage } from '../worker/budget.ts';

export type Status = 'success' | 'partial' | 'failed' | 'refused';

/** What a job has to tell. The frame around it is the same for every job. */
export interface Report {
  /** The verdict in a few words, with no full stop: "the suite is green". */
  headline: Content;
  /** The most important first, since a report that is too long for its host loses its end. */
  body?: Markdown;
  notes?: readonly Content[];
  /** What to do now, usually with a command from `host.command`. */
  next?: Content;
}

export interface Footer {
  usage: Usage;
  seconds: number;
  runUrl: string | undefined;
}

const MARKS: Record<Status, string> = { success: '✅', partial: '🟡', failed: '❌', refused: '⛔' };

export function renderReport(job: string, status: Status, report: Report, footer: Footer): string {
  return blocks(
    md`## ${MARKS[status]} ${job}: ${report.headline}`,
    report.body,
    section('Notes', folded(report.notes ?? [], list)),
    report.next !== undefined && md`**Next:** ${report.next}`,
    md`***`,
    renderFooter(footer),
  ).source;
}

/** What stands in the report's place while the job runs. */
export function renderProgress(job: string, progress: Progress, runUrl: string | undefined): string {
  const bar = progressBar(progress);
  return blocks(
    md`## ⏳ ${job}: running`,
    join([bar && new Markdown(`\`${bar}\``), progress.activity], ' '),
    runUrl && link('Follow the run', runUrl),
  ).source;
}

export function progressBar({ done = 0, total }: Progress): string | undefined {
  if (!total) return undefined;
  const filled = Math.round(20 * Math.min(1, done / total));
  return `${'█'.repeat(filled)}${'░'.repeat(20 - filled)} ${done}/${total}`;
}

function renderFooter({ usage, seconds, runUrl }: Footer): Markdown {
  const input = usage.inputTokens + usage.cacheReadTokens + usage.cacheWriteTokens;
  const number = (amount: number): string => amount.toLocaleString('en-US');
  const spent = [
    count(usage.modelCalls, 'model call'),
    `${number(input)} tokens in (${number(usage.cacheReadTokens)} from cache), ${number(usage.outputTokens)} out`,
    new Markdown(usage.costUsd < 0.005 ? 'under $0.01' : `$${usage.costUsd.toFixed(2)}`),
  ];
  return join(
    [...(usage.modelCalls ? spent : ['No model calls']), duration(seconds), runUrl && link('Run', runUrl)],
    ' · ',
  );
}

function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole < 10 ? seconds.toFixed(1) : whole} s`;
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${whole % 60} s`
    : `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}
