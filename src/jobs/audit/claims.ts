// What an auditor may claim, and how code checks it. The first audit and the re-audits share this.
import { posix } from 'node:path';
import * as z from 'zod';
import type { Draft } from '../../repo/draft.ts';
import { checkQuotation, checkQuotationIn, type Quotation, quotationShape } from '../../repo/quotation.ts';
import { clip, oneLine } from '../../text/cut.ts';
import type { Context } from './context.ts';
import { type Citation, type Finding, LENSES, newFinding, SEVERITIES, type Severity, worstFirst } from './findings.ts';
import type { ItemResult } from './ledger.ts';
import type { Item } from './spec.ts';

const paths = z
  .array(z.string())
  .max(20)
  .default([])
  .describe('The files that a fix would change or add. No existing test can change.');

export const optionalQuotation = z.object(quotationShape).partial().shape;

export const itemClaim = z.object({
  id: z.string().describe('As <items> gives it.'),
  status: z.enum(['implemented', 'deviating', 'missing']),
  ...optionalQuotation,
  note: z.string().default('').describe('Unless implemented: what the plan asks, and what the code does.'),
  severity: z.enum(SEVERITIES).optional().describe('Unless implemented.'),
  paths,
});

export const findingClaim = z.object({
  lens: z.enum(LENSES),
  severity: z.enum(SEVERITIES),
  title: z.string().trim().min(1).describe('The fault, in one line.'),
  detail: z.string().describe('What goes wrong for whom, and what would put it right.'),
  ...quotationShape,
  paths,
});

type ItemClaim = z.output<typeof itemClaim>;
type Checked = { citation: Citation; fault?: undefined } | { citation?: undefined; fault: string };

/** An auditor may rate an item's finding higher than this, and never lower. */
const LEAST_SEVERITY: Record<Exclude<ItemResult['status'], 'implemented'>, Severity> = {
  missing: 'high',
  deviating: 'medium',
  unverified: 'medium',
  unanswered: 'medium',
};
const ITEM_TITLES = {
  missing: 'is missing',
  deviating: 'deviates from the plan',
  unverified: 'was called implemented, with no quotation that could be verified',
  unanswered: 'was not answered by the auditor',
};
const REPAIRS = 2;
const LONGEST_TITLE = 200;
const LONGEST_DETAIL = 2000;

/** One answer, checked against one commit. `faults` is what the auditor could still mend. */
export class Claims {
  readonly faults: string[] = [];
  readonly items = new Map<string, ItemResult>();
  readonly findings: Finding[] = [];
  readonly notes: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly draft: Draft,
  ) {}

  /** Each item that is not shown to be implemented becomes a finding. */
  async checkItems(items: readonly Item[], claims: readonly ItemClaim[]): Promise<void> {
    const unknown = claims.filter(({ id }) => !items.some((item) => item.id === id.trim()));
    this.faults.push(...unknown.map(({ id }) => `${JSON.stringify(id)} is not one of your items.`));
    for (const item of items) {
      const own = claims.filter(({ id }) => id.trim() === item.id);
      const claim = own.find(({ status }) => status !== 'implemented') ?? own[0];
      const result = await this.#resultOf(item, claim);
      this.items.set(item.id, result);
      if (result.status === 'implemented') continue;
      const ratings = [LEAST_SEVERITY[result.status], claim?.severity ?? 'low'].map((severity) => ({ severity }));
      const facts = {
        severity: ratings.sort(worstFirst)[0]!.severity,
        title: `The ${item.kind} ${item.id} ${ITEM_TITLES[result.status]}`,
        detail: clip(claim?.note ?? '', LONGEST_DETAIL),
        paths: pathsOf(result.evidence, claim?.paths),
      };
      this.findings.push(newFinding({ ...facts, lens: 'plan', item: item.id, ...(result.evidence ?? item.citation) }));
    }
  }

  /** A finding whose quotation is false is not counted, and a note says so. */
  async checkFinding({ lens, severity, ...claim }: z.output<typeof findingClaim>): Promise<Finding | undefined> {
    const title = clip(oneLine(claim.title), LONGEST_TITLE);
    const { citation, fault } = await this.#cite(claim);
    if (citation) {
      const detail = clip(claim.detail, LONGEST_DETAIL);
      return newFinding({ severity, lens, title, detail, paths: pathsOf(citation, claim.paths), ...citation });
    }
    this.faults.push(`The finding ${JSON.stringify(title)}: ${fault}.`);
    this.notes.push(`Not counted, because ${fault}: ${title} (${severity}).`);
    return undefined;
  }

  /** Neither the plan nor a test shows that something is built. A session plan may ask for nothing but tests. */
  async proofOf(item: Item, claim: Partial<Quotation>): Promise<Checked> {
    const checked = await this.#cite(claim);
    const { source, file = '' } = checked.citation ?? {};
    const isTest = item.kind !== 'case' && this.context.ports.scope.isTest(file);
    return source === 'plan' || isTest ? { fault: 'quote the code that does it, not the plan or a test' } : checked;
  }

  enter(): void {
    const { ledger } = this.context;
    for (const [id, result] of this.items) ledger.items.set(id, result);
    for (const finding of this.findings) ledger.add(finding);
    ledger.notes.push(...this.notes);
  }

  async #resultOf(item: Item, claim: ItemClaim | undefined): Promise<ItemResult> {
    if (!claim) this.faults.push(`${item.id} has no answer.`);
    if (!claim || claim.status === 'missing') return { status: claim?.status ?? 'unanswered' };
    const { citation, fault } = await this.proofOf(item, claim);
    if (citation) return { status: claim.status, evidence: citation };
    this.faults.push(`${item.id}: ${fault}.`);
    return { status: claim.status === 'implemented' ? 'unverified' : 'deviating' };
  }

  async #cite({ file, line = 1, quote }: Partial<Quotation>): Promise<Checked> {
    if (!file || !quote) return { fault: 'it needs a file, a line and a quotation' };
    const { spec, ports } = this.context;
    const isNamed = (path: string): boolean =>
      path === file || (posix.basename(path) === file && !this.draft.has(file));
    const [path, text = ''] = [...spec.files].find(([one]) => isNamed(one)) ?? [];
    const { found, fault } = path
      ? checkQuotationIn(text, { file: path, line, quote })
      : await checkQuotation(this.draft, { file, line, quote }, ports.scope.hidden);
    return found ? { citation: { ...found, source: path ? 'plan' : 'code' } } : { fault };
  }
}

/** A task's `check` that sends faults back twice. What is still wrong after that counts against the answer. */
export function repairTwice<Answer>(
  hear: (answer: Answer) => Promise<{ faults: string[] }>,
): (answer: Answer) => Promise<string[]> {
  let repairs = 0;
  return async (answer) => ((repairs += 1) > REPAIRS ? [] : (await hear(answer)).faults);
}

function pathsOf(citation: Citation | undefined, named: readonly string[] = []): string[] {
  const all = [...(citation?.source === 'code' ? [citation.file] : []), ...named];
  return [...new Set(all.map((path) => path.trim().replace(/^\.\/|\/$/g, '')).filter(Boolean))];
}
