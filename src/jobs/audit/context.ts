import { type Learnings, openLearnings } from '../../learnings/recall.ts';
import { Draft } from '../../repo/draft.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { conventions, tagged } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import type { Finding } from './findings.ts';
import { Ledger } from './ledger.ts';
import type { Item, Spec } from './spec.ts';

/** What every step of one audit works with. */
export interface Context {
  ports: Ports;
  referee: Referee;
  spec: Spec;
  ledger: Ledger;
  learnings: Learnings;
  /** The plan, the conventions and the critical patterns, which every worker gets. */
  shared: string;
}

export async function openContext(ports: Ports, referee: Referee, spec: Spec): Promise<Context> {
  const head = await Draft.open(ports.repo, referee.head.commit);
  const learnings = await openLearnings(head, ports);
  const plan = [...spec.files].map(([path, text]) => {
    const lines = text.trimEnd().split(/\r?\n/);
    return tagged('plan_file', lines.map((line, i) => `${i + 1}\t${line}`).join('\n'), { path });
  });
  const shared = paragraphs(...plan, await conventions(head, ports.scope), houseRules(ports), learnings.critical);
  return { ports, referee, spec, ledger: new Ledger(), learnings, shared };
}

/** What the config told the planner holds for the code too. */
function houseRules({ config: { planning } }: Ports): string {
  const rules = [
    ...Object.entries(planning.packages).map(([purpose, name]) => `The ${purpose} package is ${name}.`),
    ...planning.performance.map((target) => `Performance target: ${target}`),
    planning.compatibility && 'Old behaviour must keep working, so a compatibility layer is asked for.',
    planning['production-data'] && 'The database holds data that must survive.',
    ...planning.rules,
  ];
  return tagged('conventions', rules.filter(Boolean).join('\n'), { from: 'config' });
}

export function paragraphs(...parts: string[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function taggedItems(items: readonly Item[]): string {
  const lines = items.map(
    ({ id, kind, citation }) => `${JSON.stringify(id)} (${kind}) ${citation.file}:${citation.line}: ${citation.quote}`,
  );
  return tagged('items', lines.join('\n'));
}

export function taggedFinding({ id, severity, lens, item, ...finding }: Finding): string {
  const lines = [
    finding.title,
    finding.detail,
    `In the ${finding.source}, ${finding.file}:${finding.line}: ${finding.quote}`,
    finding.paths.length > 0 && `Files: ${finding.paths.join(', ')}`,
    ...finding.history.map((event) => `Earlier: ${event}`),
    finding.blocker && `After a stall: ${finding.blocker.why}`,
  ];
  return tagged('finding', lines.filter(Boolean).join('\n'), { id, severity, lens, ...(item && { item }) });
}
