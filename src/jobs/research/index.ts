import { Stopped } from '../../errors.ts';
import { blocks, code, type Content, fold, link, list, md, section, table } from '../../markdown/write.ts';
import { day } from '../../plans/layout.ts';
import { checkPlansWritable, openPlans, planLink, updatePlans } from '../../plans/store.ts';
import { count } from '../../text/words.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { writeCompanions } from './companions.ts';
import { readData } from './data.ts';
import { companionPiece, PAPER, pathOf, type Piece, readPiece, writePiece } from './files.ts';
import { citedSources, rankedTitles, renderFindings, renderPaper, writePaper } from './paper.ts';
import { findSources } from './sources.ts';
import { topicOf } from './topic.ts';

const HEADLINES = {
  'no-web-access': 'there is no web access',
  'too-few-sources': 'too few sources were found',
  'worker-failed': 'no paper was written',
};

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const { host, config } = ports;
  const { format } = config.research;
  const topic = topicOf(request);
  const { slug } = topic;
  await checkPlansWritable(ports);
  const earlierPaper = await readPiece(await openPlans(ports), slug, PAPER);
  const { data, notes } = await readData(ports);
  const gaveUp = (stopReason: keyof typeof HEADLINES, why: string): JobResult => {
    const body = blocks(why, 'Nothing was saved, and no source was made up.');
    const fields = { slug, files: [], sources: [] };
    return { status: 'failed', stopReason, report: { headline: HEADLINES[stopReason], body, notes }, fields };
  };

  host.progress({ activity: 'Searching the web', done: 0, total: 3 });
  const search = await findSources(topic, earlierPaper, ports);
  if ('why' in search) return gaveUp(search.stopReason, search.why);
  const errors = search.searchErrors;
  if (errors.length > 0) notes.push(`${count(errors.length, 'search', 'searches')} failed: ${errors.join(', ')}.`);

  host.progress({ activity: 'Writing the paper', done: 1, total: 3 });
  const material = { topic, sources: search.sources, data, earlierPaper };
  const written = await writePaper(material, ports);
  if (!written.ok) return gaveUp('worker-failed', `The paper's writer failed: ${written.detail}.`);
  const titles = rankedTitles(written.answer);
  const title = titles[0]!.title;
  const sources = citedSources(written.answer, search.sources);
  const paper = renderPaper(written.answer, material);

  host.progress({ activity: 'Writing the companions', done: 2, total: 3 });
  const basis = { paper: paper.source, findings: renderFindings(written.answer).source, sources };
  const { companions, missing } = await writeCompanions(basis, ports);

  const pieces: Piece[] = [
    { name: PAPER, title, about: { topic: topic.title, date: day(ports.now()) }, body: paper },
    ...companions.map(({ form, companion }) => companionPiece(form, companion, format)),
  ];
  const { commit } = await updatePlans(ports, `Research ${slug}`, (plans) => {
    for (const piece of pieces) writePiece(plans, slug, piece, format);
  });

  const files = pieces.map(({ name }) => pathOf(slug, name, format));
  const cause = missing.find((gap) => gap.cause)?.cause;
  const interrupted = cause instanceof Stopped ? cause.reason : cause && 'infra';
  const outdated = earlierPaper ? ' Any earlier draft of it is still there, and may not match the new paper.' : '';
  const gaps = missing.map(({ form, why }): Content => `The ${form.label} was not written: ${why}${outdated}`);
  const body = blocks(
    md`**${title}**`,
    written.answer.summary,
    list([...files.map((path) => planLink(ports, path, code(path))), ...gaps]),
    section('Sources', list(sources.map(({ n, title, url, stance }) => md`[${n}] ${link(title, url)} (${stance})`))),
    fold(
      'Title candidates',
      table(
        ['Title', 'Score of 30'],
        titles.map(({ title, score }) => [title, score]),
      ),
    ),
  );
  if (!sources.some(({ stance }) => stance === 'opposes')) notes.push('No source that opposes the finding was found.');
  return {
    status: missing.length > 0 ? 'partial' : 'success',
    stopReason: interrupted ?? (missing.length > 0 ? 'companion-failed' : 'written'),
    report: {
      headline: `${earlierPaper ? 'updated the' : 'wrote a'} paper from ${count(sources.length, 'source')}`,
      body,
      notes,
      next: md`Check the claims against their sources before you publish. The files are on the branch ${code(config.plans.branch)}.`,
    },
    fields: { slug, title, titles, files, commit, sources: sources.map(({ title, url }) => ({ title, url })) },
  };
}
