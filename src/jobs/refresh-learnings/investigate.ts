// One read-only worker for each learning. Code checks its evidence and its edits.
import * as z from 'zod';
import type { KnownPaths } from '../../learnings/known-paths.ts';
import { isCriticalPatterns, type Learning, titleOf } from '../../learnings/learning.ts';
import { inShort } from '../../learnings/recall.ts';
import { describeDead } from '../../learnings/references.ts';
import { followsSchema } from '../../learnings/schema.ts';
import { search } from '../../learnings/search/search.ts';
import type { Draft } from '../../repo/draft.ts';
import { checkQuotation, type Quotation, quotationShape } from '../../repo/quotation.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Ports } from '../job.ts';
import { editFaults, LONGEST_EDIT } from './edits.ts';
import system from './investigator.md';
import type { Candidate } from './select.ts';

const LONGEST_LEARNING = 30_000;
const NEIGHBOURS = 3;

const answer = z.object({
  action: z.enum(['keep', 'update', 'consolidate', 'replace', 'delete']),
  reason: z.string().trim().min(1).max(3000).describe('What you found, in a sentence or a few, for the maintainer.'),
  certain: z.boolean().describe('False when the evidence is thin.'),
  evidence: z.array(z.object(quotationShape)).max(8).default([]),
  edits: z
    .array(z.object({ old: z.string().min(2).max(LONGEST_EDIT), new: z.string().max(LONGEST_EDIT) }))
    .max(30)
    .default([])
    .describe('For update: a path, name or link as the learning has it, and as it should be. Each occurrence changes.'),
  into: z.string().default('').describe('For consolidate: the path of the learning to merge this one into.'),
});
type Answer = z.output<typeof answer>;

/** `evidence` holds only what code verified. `looked` is whether the worker used a tool at all. */
export interface Advice extends Answer {
  looked: boolean;
}

export interface Investigation extends Candidate {
  advice: Advice;
}

export interface Scene {
  draft: Draft;
  known: KnownPaths;
  store: readonly Learning[];
}

export async function investigate(
  candidate: Candidate,
  scene: Scene,
  ports: Ports,
): Promise<Investigation | { failure: string }> {
  const { learning } = candidate;
  let verified: Quotation[] = [];
  let mayRepairQuotations = true;

  const check = async (given: Answer): Promise<string[]> => {
    const quotations = given.evidence.filter(({ file }) => file !== learning.path);
    const checks = await Promise.all(quotations.map((one) => checkQuotation(scene.draft, one, ports.scope.hidden)));
    verified = checks.flatMap(({ found }) => found ?? []);
    // What is still false after one repair is dropped, which leaves the evidence thin.
    const misquoted = mayRepairQuotations ? checks.flatMap(({ fault }) => (fault ? `evidence: ${fault}.` : [])) : [];
    mayRepairQuotations &&= misquoted.length === 0;
    return [...misquoted, ...actionFaults(given, learning, scene)];
  };

  const tools = readTools(scene.draft, ports.scope);
  const prompt = promptFor(candidate, scene);
  const result = await ports.workers.run({ role: 'investigator', system, prompt, tools, answer, check });
  if (!result.ok) return { failure: result.detail };
  return { ...candidate, advice: { ...result.answer, evidence: verified, looked: result.toolCalls.length > 0 } };
}

function actionFaults({ action, edits, into }: Answer, learning: Learning, { store, known }: Scene): string[] {
  if (action === 'update') return editFaults(learning, edits, known);
  if (action !== 'keep' && isCriticalPatterns(learning.path)) {
    return ['The critical patterns can only be kept or updated. If they mislead, answer keep with certain: false.'];
  }
  const isHome = ({ path }: Learning): boolean => path === into && path !== learning.path && followsSchema(path);
  return action === 'consolidate' && !store.some(isHome) ? ['into must be the path of another learning.'] : [];
}

function promptFor({ learning, dead }: Candidate, { store, known }: Scene): string {
  const others = store.filter(({ path }) => path !== learning.path && followsSchema(path));
  const topic = ['tags', 'symptoms', 'module'].map((field) => learning.fields.get(field));
  const neighbours = search(others, [titleOf(learning), ...topic].join(' ')).slice(0, NEIGHBOURS);
  const parts = [
    `Learning: ${learning.path}`,
    taggedFile(learning.path, learning.text, LONGEST_LEARNING, 'learning_to_check'),
    tagged('dead_references', dead.map((one) => `Line ${one.line}: ${describeDead(one, known)}`).join('\n') || 'None.'),
    tagged('similar_learnings', neighbours.map((match) => inShort(match.learning)).join('\n\n')),
  ];
  return parts.filter(Boolean).join('\n\n');
}
