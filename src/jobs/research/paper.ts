import * as z from 'zod';
import { blocks, code, join, link, list, Markdown, md } from '../../markdown/write.ts';
import { tables } from '../../markdown/read.ts';
import { oneLine } from '../../text/cut.ts';
import { wordingOf } from '../../text/wording.ts';
import { fill, tagged } from '../../worker/prompt.ts';
import type { WorkerResult } from '../../worker/task.ts';
import type { Ports } from '../job.ts';
import { citationsIn, markupFaults, numbersIn } from './checks.ts';
import brief from './prompts/paper.md';
import { FEWEST_SOURCES, type Source } from './sources.ts';
import type { Topic } from './topic.ts';

/** A paper with this many different figures has data that belongs in a table. */
const FIGURES_FOR_A_TABLE = 6;

const text = z.string().trim().min(1);
const mark = z.int().min(1).max(10);
const candidate = z.object({
  title: text.max(150),
  accuracy: mark.describe('How closely it states what the paper shows.'),
  specificity: mark.describe('How little it would fit any other paper.'),
  pull: mark.describe('How much the audience would want to read on.'),
});
const answer = z.object({
  summary: text.describe('The finding, in one paragraph.'),
  sections: z.array(z.object({ heading: text, text: text.describe('Markdown, without the heading.') })).min(1),
  opposing_view: text.describe('Markdown: the strongest case against the finding, cited, and how far it holds.'),
  titles: z.array(candidate).length(5),
});

export type Paper = z.output<typeof answer>;

export interface Material {
  topic: Topic;
  sources: readonly Source[];
  /** The repository's data files, by path. */
  data: ReadonlyMap<string, string>;
  earlierPaper: string | undefined;
}

export function writePaper(material: Material, { workers, config }: Ports): Promise<WorkerResult<Paper>> {
  const { topic, sources, data, earlierPaper } = material;
  const { audience, tone, sections } = config.research;
  const parts = [
    tagged('topic', topic.title),
    tagged('request', topic.details),
    tagged('required_headings', sections.join('\n')),
    ...sources.map(({ notes, url, title, stance }, i) =>
      tagged('source', notes, { n: `${i + 1}`, title, url, stance }),
    ),
    ...[...data].map(([path, content]) => tagged('repository_data', content, { path })),
    tagged('earlier_paper', earlierPaper),
  ];
  return workers.run({
    role: 'paper writer',
    system: fill(brief, { audience, tone, fewest: FEWEST_SOURCES }),
    prompt: parts.filter(Boolean).join('\n\n'),
    tools: [],
    answer,
    check: (paper) => faultsOf(paper, sources, sections),
  });
}

const bodyOf = (paper: Paper): string =>
  [paper.summary, ...paper.sections.map((section) => section.text), paper.opposing_view].join('\n\n');

function faultsOf(paper: Paper, sources: readonly Source[], required: readonly string[]): string[] {
  const body = bodyOf(paper);
  const headings = paper.sections.map(({ heading }) => heading);
  const titles = paper.titles.map(({ title }) => title);
  const cited = citationsIn(body);
  const opposing = sources.flatMap(({ stance }, i) => (stance === 'opposes' ? i + 1 : []));
  const citedAgainst = citationsIn(paper.opposing_view);
  const order = required.map((heading) => headings.map(wordingOf).indexOf(wordingOf(heading)));
  const faults = [
    ...markupFaults([...titles, ...headings, body].join('\n\n'), sources),
    ...cited.filter((n) => !sources[n - 1]).map((n) => `There is no source [${n}].`),
    cited.length < FEWEST_SOURCES && `Cite at least ${FEWEST_SOURCES} different sources, as [1], [2] and so on.`,
    opposing.length > 0 &&
      !opposing.some((n) => citedAgainst.includes(n)) &&
      `The opposing view must cite a source that opposes: ${opposing.map((n) => `[${n}]`).join(', ')}.`,
    order.some((at, i) => at <= (order[i - 1] ?? -1)) && `Use these headings, in this order: ${required.join('; ')}.`,
    new Set(numbersIn(body).map(({ value }) => value)).size >= FIGURES_FOR_A_TABLE &&
      tables(body).length === 0 &&
      'The paper has many figures and no table. Put those that a reader would compare in one.',
    new Set(titles.map(wordingOf)).size < titles.length && 'The five titles must all differ.',
  ];
  return faults.filter((fault) => fault !== false);
}

/** The candidates, best first. Code adds up the marks, and a tie goes to the more accurate. */
export function rankedTitles({ titles }: Paper): { title: string; score: number }[] {
  return titles
    .toSorted((a, b) => b.accuracy - a.accuracy)
    .map(({ title, accuracy, specificity, pull }) => ({ title: oneLine(title), score: accuracy + specificity + pull }))
    .sort((a, b) => b.score - a.score);
}

/** The paper without its list of sources, whose numbers and titles are no findings of the paper. */
export function renderFindings(paper: Paper): Markdown {
  return blocks(
    md`# ${rankedTitles(paper)[0]!.title}`,
    new Markdown(paper.summary),
    ...paper.sections.flatMap(({ heading, text }) => [md`## ${heading}`, new Markdown(text)]),
    md`## The opposing view`,
    new Markdown(paper.opposing_view),
  );
}

export function citedSources(paper: Paper, sources: readonly Source[]): (Source & { n: number })[] {
  const cited = citationsIn(bodyOf(paper));
  return sources.map((source, i) => ({ ...source, n: i + 1 })).filter(({ n }) => cited.includes(n));
}

export function renderPaper(paper: Paper, { sources, data }: Material): Markdown {
  const used = [...data.keys()].filter((path) => bodyOf(paper).includes(path));
  return blocks(
    renderFindings(paper),
    md`## Sources`,
    list(citedSources(paper, sources).map(({ n, title, url }) => md`[${n}] ${link(title, url)}`)),
    used.length > 0 && md`Data from the repository: ${join(used.map(code))}.`,
  );
}
