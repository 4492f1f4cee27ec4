// After a round of fixes: what became of each open finding, and what the fixes broke.
import * as z from 'zod';
import { Draft } from '../../repo/draft.ts';
import { linesQuoted } from '../../repo/quotation.ts';
import { visibleDiff } from '../../repo/visible-diff.ts';
import { clip } from '../../text/cut.ts';
import { fill, tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import { Claims, findingClaim, itemClaim, optionalQuotation, repairTwice } from './claims.ts';
import { type Context, paragraphs, taggedFinding, taggedItems } from './context.ts';
import type { Citation, Finding } from './findings.ts';
import brief from './re-auditor.md';
import standards from './standards.md';

const recheck = z.object({
  id: z.string().describe("The finding's id."),
  state: z.enum(['fixed', 'partly-fixed', 'not-addressed']),
  note: z.string().default('').describe('Unless fixed: what is left to do.'),
  ...optionalQuotation,
});
const answer = z.object({
  rechecks: z.array(recheck),
  items: z.array(itemClaim).default([]),
  findings: z.array(findingClaim).max(20).default([]),
});

type Ruling = Pick<z.output<typeof recheck>, 'state' | 'note'>;

const LONGEST_DIFF = 100_000;
const LONGEST_NOTE = 600;
const LINES_BESIDE = 5;

/** Audits what changed since the commit `from`. Gives why the auditor failed, if it did. Nothing is then closed. */
export async function reAudit(context: Context, from: string): Promise<string | undefined> {
  const { ports, referee, spec, ledger, shared } = context;
  const draft = await Draft.open(ports.repo, referee.head.commit);
  const { paths, diff } = await visibleDiff(ports, { from, to: referee.head.commit }, LONGEST_DIFF);
  const open = ledger.open();
  const texts = await draft.readAll(paths);
  const stands = (citation: Citation): boolean => !paths.includes(citation.file) || follow(citation, texts);
  for (const finding of open.filter(({ source }) => source === 'code')) follow(finding, texts);
  const shaken = spec.items.filter(({ id }) => {
    const { status, evidence } = ledger.items.get(id) ?? {};
    return status === 'implemented' && evidence && !stands(evidence);
  });

  const hear = async (
    given: z.output<typeof answer>,
  ): Promise<{ claims: Claims; rulings: Ruling[]; faults: string[] }> => {
    const claims = new Claims(context, draft);
    const rulings: Ruling[] = [];
    for (const finding of open) rulings.push(await rule(context, claims, finding, given.rechecks));
    await claims.checkItems(
      shaken,
      given.items.filter(({ id }) => shaken.some((item) => item.id === id.trim())),
    );
    for (const claim of given.findings) {
      const finding = await claims.checkFinding(claim);
      const excuse = finding && (await whyOnlyANote(context, finding, from));
      if (excuse) claims.notes.push(`${excuse}: ${finding.title} (${finding.file}:${finding.line}).`);
      else if (finding) claims.findings.push(finding);
    }
    return { claims, rulings, faults: claims.faults };
  };

  const result = await ports.workers.run({
    role: 're-auditor',
    system: fill(brief, { standards }),
    shared,
    prompt: paragraphs(...open.map(taggedFinding), taggedItems(shaken), tagged('changes', diff)),
    tools: readTools(draft, ports.scope),
    answer,
    check: repairTwice(hear),
  });
  if (!result.ok) return result.detail;

  const { claims, rulings } = await hear(result.answer);
  open.forEach((finding, i) => {
    const { state, note } = rulings[i]!;
    finding.state = state;
    if (state !== 'fixed' && note) finding.history.push(`The re-audit: ${clip(note, LONGEST_NOTE)}`);
  });
  claims.enter();
  return undefined;
}

/** The auditor's word closes a finding only with an accepted commit and, for an item, a verified quotation. */
async function rule(
  { spec }: Context,
  claims: Claims,
  finding: Finding,
  rechecks: z.output<typeof recheck>[],
): Promise<Ruling> {
  const claim = rechecks.find(({ id }) => id.trim() === finding.id);
  if (!claim) claims.faults.push(`${finding.id} has no recheck.`);
  if (!claim || claim.state === 'not-addressed') return { state: 'not-addressed', note: claim?.note ?? '' };
  if (finding.commits.length === 0) {
    return { state: 'not-addressed', note: `It was called ${claim.state}, but no accepted commit worked on it.` };
  }
  const item = spec.items.find(({ id }) => id === finding.item);
  if (claim.state !== 'fixed' || !item) return claim;

  const { citation, fault } = await claims.proofOf(item, claim);
  if (citation) claims.items.set(item.id, { status: 'implemented', evidence: citation });
  else claims.faults.push(`${finding.id}: ${fault}.`);
  return citation ? claim : { state: 'not-addressed', note: 'It was called fixed, with no quotation to show it.' };
}

/** Fresh nitpicks, and fresh looks at old code, would keep the loop going for ever. */
async function whyOnlyANote({ ports, referee }: Context, finding: Finding, from: string): Promise<string | undefined> {
  if (finding.severity === 'low') return 'New and low, so not counted';
  const files = finding.source === 'code' ? [finding.file] : finding.paths;
  const diff = files.length > 0 ? await ports.repo.diff(from, referee.head.commit, files, LINES_BESIDE) : '';
  const hunks = [...diff.matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)];
  const isInChange = hunks.some(([, start, length = 1]) => {
    return (
      finding.source === 'plan' || (finding.line >= Number(start) && finding.line < Number(start) + Number(length))
    );
  });
  return isInChange ? undefined : `Rated ${finding.severity}, but outside what the fixes changed, so not counted`;
}

/** Moves a citation to the line where its words now are. False when they are gone. */
function follow(citation: Citation, texts: ReadonlyMap<string, string>): boolean {
  const gap = (line: number): number => Math.abs(line - citation.line);
  const [line] = linesQuoted(texts.get(citation.file) ?? '', citation.quote).sort((a, b) => gap(a) - gap(b));
  citation.line = line ?? citation.line;
  return line !== undefined;
}
