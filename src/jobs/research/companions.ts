import * as z from 'zod';
import { OutsideError, Stopped } from '../../errors.ts';
import { says, wordingOf } from '../../text/wording.ts';
import { fill, tagged } from '../../worker/prompt.ts';
import type { WorkerResult } from '../../worker/task.ts';
import type { Ports } from '../job.ts';
import { markupFaults, unsupportedNumbers } from './checks.ts';
import brief from './prompts/companion.md';

export interface Form {
  /** Also its file's name. */
  name: string;
  label: string;
  guidance: string;
  /** A post has no headline, and is plain text. */
  isPost?: boolean;
}

/** LinkedIn's limit for a post. Counting UTF-16 units, where an emoji is two, errs on the safe side. */
const LONGEST_POST = 3000;

const FORMS: readonly Form[] = [
  {
    name: 'x-article',
    label: 'X article',
    guidance: '500 to 900 words of Markdown. Open on the most surprising finding. Short paragraphs, and no tables.',
  },
  {
    name: 'linkedin-article',
    label: 'LinkedIn article',
    guidance:
      '700 to 1,200 words of Markdown, with ## headings and no tables. Lead to a decision that the reader faces.',
  },
  {
    name: 'linkedin-post',
    label: 'LinkedIn post',
    guidance: `Plain text with no Markdown, at most ${LONGEST_POST} characters and best near half that. One idea. The first two lines must stand alone, since the feed hides the rest.`,
    isPost: true,
  },
];

const line = z.string().trim().min(1).max(400);
const answer = z.object({
  reader: line.describe('Who exactly this is for.'),
  need: line.describe('What that reader is trying to do or decide.'),
  proof: line.describe("The paper's evidence that this piece rests on."),
  call_to_action: line.describe('The one thing that the reader is asked to do, in the words that the text uses.'),
  title: line.describe("The headline. A post's is only its label, and is not published."),
  text: z.string().trim().min(1).describe('The piece, without its headline.'),
});

export type Companion = z.output<typeof answer>;

interface Basis {
  paper: string;
  /** The paper less its list of sources. */
  findings: string;
  sources: readonly { url: string }[];
}

interface Companions {
  companions: { form: Form; companion: Companion }[];
  missing: { form: Form; why: string; cause?: Error }[];
}

/** All three, side by side. One that fails costs neither the others nor the paper. */
export async function writeCompanions(basis: Basis, ports: Ports): Promise<Companions> {
  const results = await Promise.allSettled(FORMS.map((form) => writeCompanion(form, basis, ports)));
  const all: Companions = { companions: [], missing: [] };
  for (const [i, result] of results.entries()) {
    const form = FORMS[i]!;
    if (result.status === 'rejected') {
      const cause: unknown = result.reason;
      if (!(cause instanceof Stopped || cause instanceof OutsideError)) throw cause;
      all.missing.push({ form, why: cause.message, cause });
    } else if (result.value.ok) {
      all.companions.push({ form, companion: result.value.answer });
    } else {
      all.missing.push({ form, why: result.value.detail });
    }
  }
  return all;
}

/** The writer sees the paper and nothing else, so that it has nothing else to draw on. */
function writeCompanion(form: Form, basis: Basis, { workers, config }: Ports): Promise<WorkerResult<Companion>> {
  const { audience, tone } = config.research;
  return workers.run({
    role: `${form.label} writer`,
    system: fill(brief, { audience, tone }),
    shared: tagged('paper', basis.paper),
    prompt: `Write the ${form.label}. ${form.guidance}`,
    tools: [],
    answer,
    check: (companion) => faultsOf(companion, form, basis),
  });
}

function faultsOf(companion: Companion, form: Form, { findings, sources }: Basis): string[] {
  const { text, call_to_action: call } = companion;
  const all = Object.values(companion).join('\n\n');
  const faults = [
    ...unsupportedNumbers(all, findings).map((number) => `The number ${number} is not in the paper.`),
    ...markupFaults(all, sources),
  ];
  if (!says(wordingOf(text), call)) faults.push('The text must hold the call to action, word for word.');
  if (form.isPost && text.length > LONGEST_POST) {
    faults.push(`The post has ${text.length} characters, and the limit is ${LONGEST_POST}.`);
  }
  return faults;
}
