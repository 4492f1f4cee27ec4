// Asks one worker what a slice delivered, and verifies what it quotes.
import * as z from 'zod';
import { readIndex } from '../../plans/indexes.ts';
import type { SlicePlan } from '../../plans/layout.ts';
import { LONGEST_FILE, type SliceFiles } from '../../plans/slice.ts';
import { namesStory, type Story } from '../../plans/slice/stories.ts';
import { Draft } from '../../repo/draft.ts';
import { checkQuotation, checkQuotationIn, type QuotationCheck, quotationShape } from '../../repo/quotation.ts';
import { clip, clipMiddle, oneLine } from '../../text/cut.ts';
import { conventions, tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Ports } from '../job.ts';
import type { DeferredItem } from './deferred.ts';
import system from './historian.md';
import { type Claim, deferralOf, type Records, STATES } from './sort.ts';

const sentence = z.string().trim().min(1);
const storyAnswer = z.object({
  id: z.string().describe('As the plan spells it.'),
  state: z.enum(STATES),
  summary: sentence.describe('One sentence: what a user can now do, what was left out and why, or what is amiss.'),
  ...z.object(quotationShape).partial().shape,
});
const answerShape = z.object({
  stories: z.array(storyAnswer).describe('One for each story. A complete one has file, line and quote.'),
  decisions: z.array(sentence).default([]).describe('Key decisions, each with its reason.'),
  gotchas: z.array(sentence).default([]),
  related: z.array(z.object({ slice: z.string(), how: sentence })).default([]),
  resolves: z
    .array(z.object({ item: z.string().describe('Its key, as in D1.'), story: z.string().describe("The story's id.") }))
    .default([]),
});

type Answer = z.infer<typeof answerShape>;
export type Account = Omit<Answer, 'stories'> & { claims: Map<Story, Claim> };

export interface Dossier extends Records {
  slice: SlicePlan;
  files: SliceFiles;
  stories: Story[];
  deferred: DeferredItem[];
}

/** After this many, what is still unproved needs discussion, and the rest of the answer is kept. */
const SEND_BACKS = 2;
const LONGEST_LISTING = 30_000;
const LONGEST_ITEM = 300;
const PUTS_OFF = /defer|postpon|out of scope|later|skip|dropped|left out|follow-up/i;
const PROSE = /\.(?:mdx?|rst|txt|adoc)$/i;

export async function askHistorian(
  ports: Ports,
  plans: Draft,
  dossier: Dossier,
): Promise<Account | { failure: string }> {
  const { scope } = ports;
  const tree = await Draft.open(ports.repo, ports.host.start.commit);

  async function verify(
    story: Story,
    { state, file, line = 1, quote }: Answer['stories'][number],
  ): Promise<QuotationCheck> {
    if (!file || !quote) return { fault: 'it has no quotation' };
    if (state === 'complete') {
      if (PROSE.test(file.trim())) return { fault: `${file} is a document, so quote the code` };
      // The acceptance suite is written first, so it is there whether or not the story was built.
      if (scope.isTest(file.trim().replace(/^\.\//, '')))
        return { fault: `${file} is a test, so quote the code that it tests` };
      return checkQuotation(tree, { file, line, quote }, scope.hidden);
    }
    const text = dossier.files.get(file.split('/').at(-1)!);
    if (text === undefined || !PUTS_OFF.test(quote))
      return { fault: 'it quotes no decision of the plan to put it off' };
    if (!isAbout(story, quote)) return { fault: 'what it quotes neither names the story nor stands in it' };
    return checkQuotationIn(text, { file, line, quote });
  }

  async function weigh(answer: Answer): Promise<{ claims: Account['claims']; faults: string[] }> {
    const claims = new Map<Story, Claim>();
    const faults: string[] = [];
    for (const story of dossier.stories) {
      const given = answer.stories.find(({ id }) => namesStory(id, story));
      if (!given) {
        faults.push(`${story.id} is not answered.`);
        continue;
      }
      const { state, summary } = given;
      const needsProof = state === 'complete' || (state === 'deferred' && !deferralOf(story, dossier));
      const check = needsProof ? await verify(story, given) : undefined;
      if (check?.fault) faults.push(`${story.id}: ${check.fault}. Mend that, or say that it needs discussion.`);
      claims.set(story, { state, summary, quoted: check?.found && `${check.found.file}:${check.found.line}` });
    }
    return { claims, faults };
  }

  let answers = 0;
  const result = await ports.workers.run({
    role: 'historian',
    system,
    shared: await conventions(tree, scope),
    prompt: await promptFor(plans, dossier),
    tools: readTools(tree, scope),
    answer: answerShape,
    check: async (answer) => (++answers > SEND_BACKS ? [] : (await weigh(answer)).faults),
  });
  return result.ok ? { ...result.answer, claims: (await weigh(result.answer)).claims } : { failure: result.detail };
}

function isAbout(story: Story, quote: string): boolean {
  const words = oneLine(quote);
  const hasTitle = story.title !== '' && words.toLowerCase().includes(story.title.toLowerCase());
  return namesStory(words, story) || hasTitle || oneLine(story.text).includes(words);
}

async function promptFor(plans: Draft, { slice, files, stories, nodes, audit, deferred }: Dossier): Promise<string> {
  const listing = (tag: string, lines: string[]): string =>
    tagged(tag, clipMiddle(lines.map((line) => clip(oneLine(line), LONGEST_ITEM)).join('\n'), LONGEST_LISTING));
  const others = (await readIndex(plans, 'slices')).filter(({ name }) => name !== slice.name);
  return [
    `Account for each story of the slice ${JSON.stringify(slice.name)}. Your tools read the repository's code.`,
    listing(
      'stories',
      stories.map(({ id, title, deferred: off }) => `${id}: ${title}${off ? ' [the plan defers it]' : ''}`),
    ),
    ...[...files].map(([name, text]) => tagged('plan_file', clipMiddle(text, LONGEST_FILE), { name })),
    listing(
      'work_graph',
      nodes.map(({ id, status, title, writes }) => `${id} [${status}] ${title}; writes ${writes.join(', ')}`),
    ),
    tagged('audit_report', clipMiddle(audit, LONGEST_LISTING)),
    listing(
      'index',
      others.map(({ name, description }) => `${name}: ${description}`),
    ),
    listing(
      'deferred_by_other_slices',
      deferred.map(({ key, slice: name, text }) => `${key} (${name}): ${text}`),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}
