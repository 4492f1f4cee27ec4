// The first audit: every item of the plan, and every lens.
import * as z from 'zod';
import { Draft } from '../../repo/draft.ts';
import { visibleDiff } from '../../repo/visible-diff.ts';
import { failuresOf, isGreen } from '../../suite/run.ts';
import { someOf } from '../../text/words.ts';
import { fill, tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import brief from './auditor.md';
import { Claims, findingClaim, itemClaim, repairTwice } from './claims.ts';
import { type Context, paragraphs, taggedItems } from './context.ts';
import type { Item } from './spec.ts';
import standards from './standards.md';

const answer = z.object({ items: z.array(itemClaim), findings: z.array(findingClaim).max(50) });

/** A longer list is shared out, since one answer with a quotation for each would be cut off. */
const MOST_ITEMS = 40;
const LONGEST_DIFF = 80_000;
const MOST_PATHS = 300;

/** Gives why an auditor failed, if one did. The ledger then stays empty. */
export async function firstAudit(context: Context, base: string | undefined): Promise<string | undefined> {
  const { ports, referee, spec, shared } = context;
  const draft = await Draft.open(ports.repo, referee.head.commit);
  const evidence = await evidenceFor(context, draft, base);

  const audit = async (items: readonly Item[], hasLenses: boolean): Promise<Claims | string> => {
    const hear = async (given: z.output<typeof answer>): Promise<Claims> => {
      const claims = new Claims(context, draft);
      await claims.checkItems(items, given.items);
      for (const claim of given.findings) {
        const finding = await claims.checkFinding(claim);
        if (finding) claims.findings.push(finding);
      }
      return claims;
    };
    const task = hasLenses
      ? 'Answer each item, then look through each lens.'
      : 'Answer each item. Another auditor has the lenses and the other items, so leave findings empty.';
    const result = await ports.workers.run({
      role: 'auditor',
      system: fill(brief, { standards }),
      shared,
      prompt: paragraphs(task, taggedItems(items), evidence),
      tools: readTools(draft, ports.scope),
      answer,
      check: repairTwice(hear),
    });
    return result.ok ? hear(result.answer) : result.detail;
  };

  const shares = Array.from({ length: Math.ceil(spec.items.length / MOST_ITEMS) }, (_, i) => {
    return spec.items.slice(i * MOST_ITEMS, (i + 1) * MOST_ITEMS);
  });
  const results = await Promise.all(shares.map((items, i) => audit(items, i === 0)));
  const failure = results.find((result) => typeof result === 'string');
  if (failure === undefined) for (const claims of results as Claims[]) claims.enter();
  return failure;
}

async function evidenceFor(context: Context, draft: Draft, base: string | undefined): Promise<string> {
  const { ports, referee, spec, learnings } = context;
  const { commit, run } = referee.head;
  const changes =
    base && base !== commit ? await visibleDiff(ports, { from: base, to: commit }, LONGEST_DIFF) : undefined;
  const files = draft.paths().filter((path) => !ports.scope.hidden(path));
  const failing = referee.suite.checkout.conceal(
    someOf(
      failuresOf(run).map(({ id }) => id),
      20,
    ),
  );
  return paragraphs(
    tagged('suite', isGreen(run) ? 'It passes.' : `It does not pass: ${run.unusable?.detail ?? failing}`),
    tagged('drift_between_plans', spec.drift.join('\n')),
    tagged('files', someOf(changes && files.length > MOST_PATHS ? changes.paths : files, MOST_PATHS)),
    tagged('changes_on_this_branch', changes?.diff),
    learnings.recall(spec.items.map(({ citation }) => citation.quote).join('\n')),
  );
}
