import * as z from 'zod';
import { openDestination } from '../../learnings/destination.ts';
import { type Learning, titleOf } from '../../learnings/learning.ts';
import { followsSchema } from '../../learnings/schema.ts';
import { search } from '../../learnings/search/search.ts';
import { readStore } from '../../learnings/store.ts';
import { author, type LearningFile } from '../../learnings/write/author.ts';
import { learningContent } from '../../learnings/write/content.ts';
import { Habits } from '../../learnings/write/habits.ts';
import { renderLearning, reviseLearning } from '../../learnings/write/render.ts';
import { day } from '../../plans/layout.ts';
import { nameKey } from '../../plans/names.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { fill, taggedFile } from '../../worker/prompt.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import brief from './learn.md';
import { gatherMaterial, type Material } from './material.ts';
import { failedResult, type Learned, learnedResult, pullRequestBody } from './report.ts';

const CANDIDATES = 5;
const LONGEST_CANDIDATE = 6000;

const answer = learningContent.extend({
  updates: z.string().default('').describe('The path of the learning that already covers this. Empty for a new one.'),
  folder: z.string().default('').describe('Only where <store_habits> lists folders: the one that fits, or a new name.'),
});
type Answer = z.output<typeof answer>;

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const { host, config } = ports;
  const { subject } = request;
  const material = await gatherMaterial(request, ports);
  const destination = await openDestination(ports, subject, `slicewright/learn${subject ? `-${subject.number}` : ''}`);
  const { draft } = destination;
  const store = (await readStore(draft, ports)).filter(({ path }) => followsSchema(path));
  const habits = new Habits(store, config.learnings.folder);

  /** A learning of the same title is the same learning, whether or not the worker saw it. */
  const covering = ({ updates, title }: Answer): Learning | undefined =>
    store.find((one) => (updates ? one.path === updates : titleKey(titleOf(one)) === titleKey(title)));
  const fileOf = (given: Answer): LearningFile => {
    const [old, today] = [covering(given), day(ports.now())];
    if (old) return { path: old.path, text: reviseLearning(old.text, given, today) };
    const taken = new Set(draft.paths().map((path) => path.toLowerCase()));
    const path = habits.pathFor(given, given.folder, (free) => taken.has(free.toLowerCase()));
    return { path, text: renderLearning(given, today) };
  };

  host.progress({ activity: 'Writing the learning' });
  const prompt = promptFor(material, store, config.learnings.folder);
  const faults = (given: Answer): string[] =>
    given.updates && !covering(given) ? [`updates: ${given.updates} is not a learning in the store.`] : [];
  const written = await author(ports, { draft, habits, prompt, answer, faults, fileOf });
  if (!written.ok) return failedResult(written.detail, host);

  const { path, text } = written.file;
  const { title, problem } = written.answer;
  const learned: Learned = { path, title, problem, action: draft.has(path) ? 'updated' : 'created' };
  draft.write(path, text);
  const message = `Record a learning: ${clip(oneLine(title), 100)}`;
  return learnedResult(learned, await destination.deliver(message, pullRequestBody(learned, subject)), host);
}

function promptFor(material: Material, store: readonly Learning[], folder: string): string {
  const candidates = search(store, material.query)
    .slice(0, CANDIDATES)
    .map(({ learning }) => taggedFile(learning.path, learning.text, LONGEST_CANDIDATE, 'existing_learning'));
  const others = store.length > 0 ? `Only the closest are shown. All are in ${folder}.` : 'There are none so far.';
  return fill(brief, { material: material.text, candidates: candidates.join('\n\n'), others });
}

function titleKey(title: string): string {
  return nameKey(title) || title;
}
