import pLimit from 'p-limit';
import * as z from 'zod';
import { pageOf, urlsIn } from '../../../text/urls.ts';
import { count } from '../../../text/words.ts';
import type { Evidence, Task, WorkerResult } from '../../../worker/task.ts';
import { lacksWebSearch } from '../../../worker/web-search.ts';
import { showManifest } from '../manifest.ts';
import brief from './prompts/researcher.md';
import type { Researcher } from './roster.ts';
import { ask, paragraphs, type Run } from './run.ts';
import { isOfficial, type Source } from './sources.ts';

const AT_ONCE = 4;
const MOST_RECOMMENDATIONS = 8;
const LEAST_CONFIDENCE = 0.6;
const NO_EVIDENCE_COST = 0.2;
const SEARCHES = 5;

const given = z.object({
  section: z.int().describe('The id of a section in focus.'),
  type: z.enum(['security', 'architecture', 'performance', 'edge-case', 'testing', 'api', 'simplification', 'other']),
  title: z.string().trim().min(1).max(200),
  text: z.string().trim().min(1).describe('What the plan should say, and what goes wrong if it does not.'),
  code: z.string().optional().describe('A few lines, only where words would be less clear.'),
  references: z.array(z.string()).describe('What backs it: path:line, a skill or learning, or a URL from a search.'),
  priority: z.enum(['high', 'medium', 'low']),
  confidence: z.number().min(LEAST_CONFIDENCE).max(1),
});
const answer = z.object({
  recommendations: z.array(given).max(MOST_RECOMMENDATIONS),
  left_out: z.int().min(0).describe('How many more you would have given, had there been room.'),
});
type Answer = z.output<typeof answer>;

export interface Recommendation extends z.output<typeof given> {
  id: number;
  researcher: string;
  source: Source;
  /** Its researcher had more to say than there was room for. */
  leftSomeOut: boolean;
}

/** Every recommendation, in the roster's order. Nothing when no researcher finished. */
export async function research(run: Run, roster: readonly Researcher[]): Promise<Recommendation[] | undefined> {
  const web = { on: run.ports.config.deepen['web-search'] };
  let done = 0;
  const show = (): void => run.ports.host.progress({ activity: 'Researching', done, total: roster.length });
  show();
  const results = await pLimit(AT_ONCE).map(roster, async (researcher) => {
    const result = await consult(run, researcher, web);
    done += 1;
    show();
    if (result.ok) return weigh(researcher, result.answer, result);
    run.gaps.push(`The ${researcher.name} researcher failed twice: ${result.detail}.`);
    return undefined;
  });
  if (results.every((result) => !result)) return undefined;
  return results.flatMap((result) => result ?? []).map((one, i) => ({ ...one, id: i + 1 }));
}

async function consult(run: Run, researcher: Researcher, web: { on: boolean }): Promise<WorkerResult<Answer>> {
  const focus = `Sections in focus: ${run.manifest.focus.map(({ id }) => id).join(', ')}.`;
  const task: Task<Answer> = {
    role: `${researcher.name} researcher`,
    system: brief,
    shared: run.context,
    prompt: paragraphs(researcher.lens, focus),
    tools: run.tools,
    answer,
    check: (given, evidence) => faultsOf(given, evidence, researcher, run),
  };
  const summarize = ({ recommendations, left_out }: Answer): string =>
    `${count(recommendations.length, 'recommendation')}, ${left_out} left out`;
  if (researcher.library && web.on) {
    try {
      // A worker that can reach the web is given nothing of the repository but the plan.
      const searching = { ...task, shared: showManifest(run.manifest), tools: [], webSearches: SEARCHES };
      return await ask(run, searching, summarize);
    } catch (error) {
      if (!lacksWebSearch(error)) throw error;
      web.on = false;
      run.log.push({ worker: task.role, tools: [], outcome: 'web search is not available, so it went on without' });
    }
  }
  return ask(run, task, summarize);
}

function faultsOf({ recommendations }: Answer, evidence: Evidence, { lens }: Researcher, run: Run): string[] {
  const { focus, sections } = run.manifest;
  const seen = new Set([...evidence.sources.map(({ url }) => url), ...urlsIn(`${lens} ${run.context}`)].map(pageOf));
  const choices = `The sections in focus are ${focus.map(({ id }) => id).join(', ')}.`;
  return recommendations.flatMap(({ section, title, references }) => {
    const unseen = references.flatMap(urlsIn).filter((url) => !seen.has(pageOf(url)));
    const faults = unseen.map((url) => `"${title}": no search returned ${url}. Take that reference out.`);
    if (focus.some(({ id }) => id === section)) return faults;
    const cause = sections[section - 1] ? `section ${section} is not in focus` : `there is no section ${section}`;
    return [...faults, `"${title}": ${cause}. ${choices} Give the one that it bears on most.`];
  });
}

/** Source and evidence come from what the harness saw, never from the worker's word. */
function weigh(researcher: Researcher, answer: Answer, evidence: Evidence): Omit<Recommendation, 'id'>[] {
  const cost = evidence.toolCalls.length === 0 ? NO_EVIDENCE_COST : 0;
  const returned = new Set(evidence.sources.map(({ url }) => pageOf(url)));
  const sourceOf = (references: string[]): Source => {
    const pages = references.flatMap(urlsIn).filter((url) => returned.has(pageOf(url)));
    if (!researcher.library || pages.length === 0) return researcher.source;
    return pages.some((url) => isOfficial(url, researcher.library!.name)) ? 'official docs' : 'web';
  };
  return answer.recommendations.map((one) => ({
    ...one,
    confidence: Number((one.confidence - cost).toFixed(2)),
    researcher: researcher.name,
    source: sourceOf(one.references),
    leftSomeOut: answer.left_out > 0,
  }));
}
