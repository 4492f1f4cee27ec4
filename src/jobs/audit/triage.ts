// On a stall, each open finding is classed by what blocks it.
import * as z from 'zod';
import { Draft } from '../../repo/draft.ts';
import { describeScope } from '../../suite/referee/paths.ts';
import { clip } from '../../text/cut.ts';
import { tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import { type Context, paragraphs, taggedFinding } from './context.ts';
import { BLOCKERS, type Finding } from './findings.ts';
import { FIX_POLICY } from './fixers.ts';
import system from './triage.md';

const answer = z.object({
  classes: z.array(z.object({ id: z.string(), class: z.enum(BLOCKERS), why: z.string().trim().min(1) })),
});

const LONGEST_WHY = 600;

/** Code classes what it can, and a worker the rest. If the worker fails, the rest stay without a class. */
export async function triage(context: Context): Promise<void> {
  const { ports, referee, ledger, shared } = context;
  const draft = await Draft.open(ports.repo, referee.head.commit);
  for (const finding of ledger.open()) finding.blocker ??= await outOfReach(context, draft, finding);
  const unclassed = ledger.open().filter(({ blocker }) => !blocker);
  if (unclassed.length === 0) return;

  const result = await ports.workers.run({
    role: 'triage',
    system,
    shared,
    prompt: paragraphs(tagged('scope', describeScope(ports.scope)), ...unclassed.map(taggedFinding)),
    tools: readTools(draft, ports.scope),
    answer,
    check: ({ classes }) =>
      unclassed.flatMap(({ id }) => (classes.some((one) => one.id === id) ? [] : `${id} has no class.`)),
  });
  if (!result.ok) ledger.notes.push(`The findings could not be classed, because the worker failed: ${result.detail}.`);
  for (const given of result.ok ? result.answer.classes : []) {
    const finding = unclassed.find(({ id }) => id === given.id);
    if (finding) finding.blocker = { kind: given.class, why: clip(given.why, LONGEST_WHY) };
  }
}

/** A finding whose every file is banned. One that is absent, or wants a test, can be met in a new file. */
async function outOfReach({ referee }: Context, draft: Draft, finding: Finding): Promise<Finding['blocker']> {
  if (finding.source === 'plan' || finding.lens === 'test-coverage') return undefined;
  const bans = await Promise.all(finding.paths.map((path) => referee.ban(path, !draft.has(path), FIX_POLICY)));
  return bans.every(Boolean) ? { kind: 'external', why: bans.map((ban) => ban?.detail).join(' ') } : undefined;
}
