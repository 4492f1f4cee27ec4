// One round of fixes. Findings about one file go to one fixer, and fixers with disjoint paths work side by side.
import pLimit from 'p-limit';
import * as z from 'zod';
import { waves } from '../../plans/work-graph-waves.ts';
import { attempt, type Attempt } from '../../suite/attempt.ts';
import { describeScope } from '../../suite/referee/paths.ts';
import { type Policy, turnedGreen } from '../../suite/referee/policy.ts';
import { describeRejection } from '../../suite/referee/verdict.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { someOf } from '../../text/words.ts';
import { tagged } from '../../worker/prompt.ts';
import { type Context, paragraphs, taggedFinding } from './context.ts';
import type { Finding } from './findings.ts';
import system from './fixer.md';

const answer = z.object({
  outcome: z.enum(['fixed', 'parked']),
  reason: z.string().describe('Fixed: what you changed, in a sentence. Parked: why, and what a person must decide.'),
  hypothesis: z.string().default('').describe('The cause, with its file and line, in a sentence.'),
});
type Answer = z.output<typeof answer>;

const MOST_FINDINGS = 5;
const LONGEST_EVENT = 600;

/** Every audit fix keeps to this. Each fixer's own policy adds what counts as progress. */
export const FIX_POLICY: Policy = { tests: 'add', progress: () => undefined, review: turnedGreen };

export async function fixFindings(context: Context, findings: readonly Finding[]): Promise<void> {
  const nodes = assignments(findings).map((own) => {
    return { id: own[0]!.id, depends_on: [], writes: own.flatMap(({ paths }) => paths), own };
  });
  const limit = pLimit(context.ports.config.limits.workers);
  for (const wave of waves(nodes)) {
    // All must end before a stop is passed on, so that no draft is being judged while the work is delivered.
    const ended = await Promise.allSettled(wave.map(({ own }) => limit(() => runFixer(context, own))));
    const stopped = ended.find((result) => result.status === 'rejected');
    if (stopped) throw stopped.reason;
  }
}

function assignments(findings: readonly Finding[]): Finding[][] {
  const groups: Finding[][] = [];
  for (const finding of findings) {
    const group = groups.find((some) => some[0]!.paths[0] === finding.paths[0] && some.length < MOST_FINDINGS);
    if (group) group.push(finding);
    else groups.push([finding]);
  }
  return groups;
}

async function runFixer(context: Context, own: readonly Finding[]): Promise<void> {
  const { ports, referee, ledger, learnings } = context;
  const worksOn = (finding: Finding, files: readonly string[]): boolean => {
    if (files.some((file) => finding.paths.some((path) => file === path || file.startsWith(`${path}/`)))) return true;
    if (!own.includes(finding)) return false;
    // What is absent has no file yet, so its own fixer chooses one.
    const wantsTest = finding.lens === 'test-coverage';
    return files.some((file) => (ports.scope.isTest(file) ? wantsTest : finding.source === 'plan'));
  };
  const named = someOf([...new Set(own.flatMap(({ paths }) => paths))]) || 'the code that is missing';
  const prompt = paragraphs(
    `Target: ${own.map(({ id }) => id).join(', ')}`,
    ...own.map(taggedFinding),
    learnings.recall(own.map(({ title, detail }) => `${title} ${detail}`).join('\n')),
  );
  const shared = paragraphs(context.shared, tagged('scope', describeScope(ports.scope)));

  const ended = await attempt(ports, referee, {
    policy: {
      ...FIX_POLICY,
      progress: ({ files }) => (own.some((one) => worksOn(one, files)) ? undefined : `It does not change ${named}.`),
    },
    task: () => ({ role: 'fixer', system, shared, prompt, answer }),
    offers: ({ outcome }) => outcome === 'fixed',
    message: ({ reason }) => commitMessage(own, reason),
  });

  for (const finding of own) finding.history.push(clip(oneLine(accountOf(ended)), LONGEST_EVENT));
  if (ended.kind !== 'accepted') return;
  const { commit, trial } = ended;
  const touched = ledger.open().filter((finding) => worksOn(finding, trial.files));
  for (const finding of touched) finding.commits.push(commit);
  ledger.fixes.push({ commit, files: trial.files, findings: own.map(({ id }) => id) });
}

function accountOf(ended: Attempt<Answer>): string {
  if (ended.kind === 'accepted') return `A fix was accepted: ${ended.answer.reason}`;
  const refused = ended.refused.map(({ detail }) => detail).join(' ');
  if (ended.kind === 'rejected') return `${describeRejection(ended.rejection)} ${refused}`;
  if (ended.kind === 'failed') return `The fixer failed: ${ended.detail}. ${refused}`;
  return `The fixer parked it: ${ended.answer.reason} ${ended.answer.hypothesis} ${refused}`;
}

function commitMessage(own: readonly Finding[], reason: string): string {
  const subject = own.length > 1 ? `Address ${own.length} audit findings` : `Address a finding: ${own[0]!.title}`;
  const findings = own.map(({ id, title }) => `- ${id}: ${title}`).join('\n');
  return paragraphs(clip(subject, 72), clip(oneLine(reason), 1000), findings);
}
