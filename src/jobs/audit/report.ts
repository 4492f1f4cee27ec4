// One account of an audit, for the report, the check run and AUDIT_REPORT.md.
import {
  blocks,
  code,
  fence,
  fold,
  folded,
  join,
  link,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import { planLink } from '../../plans/store.ts';
import type { Delivery } from '../../suite/delivery.ts';
import { clip } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import type { Ports } from '../job.ts';
import type { Citation, Finding } from './findings.ts';
import type { Audit } from './loop.ts';

const WHY_STOPPED: Record<Audit['stopReason'], string> = {
  compliant: 'the code meets the pass mark and the suite is green',
  'suite-red': 'the code meets the pass mark, but the suite is not green',
  'report-only': 'only a report was asked for',
  stalled: 'it stalled, and no finding is left that another fixer is likely to fix',
  cap: 'it reached the cap on rounds (audit.rounds)',
  'auditor-failed': 'an auditor failed',
  infra: 'something outside the code failed',
  budget: 'the budget is spent (limits.budget-usd)',
  time: 'the time is up (limits.minutes)',
  cancelled: 'it was cancelled',
};
const LONGEST_QUOTE = 200;

export interface Setting {
  ports: Ports;
  delivery: Delivery;
  /** The commit that the code's files are linked at. */
  commit: string;
}

export function headlineOf({ plan, verdict, score }: Audit): string {
  return verdict ? `${plan.name} is ${verdict}, at ${score}/100` : `${plan.name} could not be audited`;
}

export function accountOf(audit: Audit, setting: Setting): Markdown {
  const { ledger, spec, open, stopReason, error } = audit;
  const stopped = blocks(md`Stopped because ${WHY_STOPPED[stopReason]}.`, error && fence(error));
  if (!audit.verdict) return blocks(stopped, 'There is no score, and nothing is known about the code.');

  const implemented = [...ledger.items.values()].filter(({ status }) => status === 'implemented').length;
  const figures = [
    md`**${audit.verdict}**`,
    ledger.scores().join(' → '),
    setting.ports.config.audit['pass-mark'],
    `${implemented} of ${spec.items.length}`,
    audit.isSuiteGreen ? 'green' : 'not green',
  ];
  const fixed = ledger.all().filter(({ state }) => state === 'fixed');
  const fixRow = ({ commit, findings, files }: Audit['ledger']['fixes'][number]): Markdown =>
    md`${setting.delivery.show(commit)} for ${findings.join(', ')}, in ${join(files.map(code))}`;
  return blocks(
    table(['Verdict', 'Score by round', 'Pass mark', 'Items implemented', 'Suite'], [figures]),
    stopped,
    section(
      'Open findings',
      folded(open, (some) => list(some.map((finding) => showOpen(finding, setting)))),
    ),
    section(
      'Fixed',
      folded(fixed, (some) => list(some.map(showFixed))),
    ),
    section(
      'Commits',
      folded(ledger.fixes, (some) => list(some.map(fixRow))),
    ),
    section('Not scored', folded([...new Set([...ledger.notes, ...spec.drift])], list)),
    fold(count(spec.items.length, 'plan item'), itemTable(audit, setting)),
  );
}

function titleOf({ id, severity, lens, title }: Finding): Markdown {
  return md`${code(id)} **${severity}** (${lens}): ${title}`;
}

/** The title of an item's finding names only the item, so the auditor's words follow it. */
function showFixed(finding: Finding): Markdown {
  return join([titleOf(finding), finding.item !== undefined && clip(finding.detail, LONGEST_QUOTE)], '. ');
}

function showOpen(finding: Finding, setting: Setting): Markdown {
  const { state, blocker, history, detail, quote } = finding;
  const lines = [
    md`${place(finding, setting)}: ${code(clip(quote, LONGEST_QUOTE))}`,
    detail,
    state === 'open' ? (history.at(-1) ?? '') : md`**${state.replace('-', ' ')}.** ${history.at(-1) ?? ''}`,
    blocker ? md`**${blocker.kind}:** ${blocker.why}` : '',
  ];
  return join([titleOf(finding), list(lines.filter(Boolean))], '\n');
}

function itemTable({ spec, ledger }: Audit, setting: Setting): Markdown {
  const rows = spec.items.map(({ id, kind, citation }) => {
    const { status = 'unanswered', evidence = citation } = ledger.items.get(id) ?? {};
    return [code(id), kind, status, md`${place(evidence, setting)} ${code(clip(evidence.quote, LONGEST_QUOTE))}`];
  });
  return table(['Item', 'Kind', 'Status', 'Evidence'], rows);
}

function place({ source, file, line }: Citation, { ports, commit }: Setting): Markdown {
  const label = code(`${file}:${line}`);
  return source === 'plan'
    ? planLink(ports, file, label, line)
    : link(label, ports.host.links.file(commit, file, line));
}

export function nextStep({ stopReason, plan }: Audit, { host }: Ports): Markdown | undefined {
  const again = code(host.command('audit', plan.name));
  if (stopReason === 'compliant') return undefined;
  if (stopReason === 'suite-red')
    return md`Make the suite pass with ${code(host.command('fix-integration'))}, then ask for ${again}.`;
  if (stopReason === 'report-only') return md`To have the findings fixed, ask for ${again}.`;
  return stopReason === 'stalled'
    ? md`Settle what blocks the open findings, then ask for ${again}.`
    : md`Ask for ${again} to go on.`;
}
