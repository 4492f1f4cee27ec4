import * as z from 'zod';
import { pageOf, urlsIn } from '../../text/urls.ts';
import { fill, tagged } from '../../worker/prompt.ts';
import type { Evidence } from '../../worker/task.ts';
import { lacksWebSearch } from '../../worker/web-search.ts';
import type { Ports } from '../job.ts';
import brief from './prompts/searcher.md';
import type { Topic } from './topic.ts';

export const FEWEST_SOURCES = 5;
const MOST_SOURCES = 10;
const SEARCHES = 12;

const found = z.object({
  url: z.string().describe('Exactly as a search returned it.'),
  stance: z.enum(['supports', 'opposes', 'background']).describe('Toward the prevailing view on the topic.'),
  notes: z.string().trim().min(1).describe('Who says it and when, the claims, exact figures with units, and caveats.'),
});
const answer = z.object({ sources: z.array(found).max(MOST_SOURCES) });

/** The address and the title are the search's own, never the worker's. */
export type Source = z.output<typeof found> & { title: string };

type Search = { searchErrors: string[] } & (
  { sources: Source[] } | { stopReason: 'no-web-access' | 'too-few-sources' | 'worker-failed'; why: string }
);

/** The one worker with web access. It is given nothing from the repository's code or data. */
export async function findSources(topic: Topic, earlierPaper: string | undefined, ports: Ports): Promise<Search> {
  const { audience, 'web-search': allowed } = ports.config.research;
  const noAccess = (why: string, searchErrors: string[] = []): Search => {
    return { stopReason: 'no-web-access', why, searchErrors };
  };
  if (!allowed) return noAccess('Web search is turned off by research.web-search in the config.');

  const earlier = [...new Set(urlsIn(earlierPaper?.replaceAll('&#38;', '&') ?? ''))].join('\n');
  const material = [tagged('topic', topic.title), tagged('request', topic.details), tagged('earlier_sources', earlier)];
  let result;
  try {
    result = await ports.workers.run({
      role: 'searcher',
      system: fill(brief, { audience, fewest: FEWEST_SOURCES, most: MOST_SOURCES }),
      prompt: [...material, `Today is ${ports.now().toISOString().slice(0, 10)}.`].filter(Boolean).join('\n\n'),
      tools: [],
      webSearches: SEARCHES,
      answer,
      check: ({ sources }, evidence) => faultsOf(sources, evidence),
    });
  } catch (error) {
    if (lacksWebSearch(error)) return noAccess(error.message);
    throw error;
  }

  const { searchErrors } = result;
  const pages = pagesOf(result);
  const failed = !result.ok && result.failure !== 'no-answer';
  if (pages.size === 0 && (!failed || searchErrors.length > 0)) {
    const cause = searchErrors.length > 0 ? `failed (${[...new Set(searchErrors)].join(', ')})` : 'returned no page';
    return noAccess(`Web search ${cause}. The gateway or the account may not offer it.`, searchErrors);
  }
  if (!result.ok) return { stopReason: 'worker-failed', why: `The searcher failed: ${result.detail}.`, searchErrors };
  const sources = result.answer.sources.map((source) => ({ ...source, ...pages.get(pageOf(source.url))! }));
  if (sources.length >= FEWEST_SOURCES) return { sources, searchErrors };
  const why = `A paper needs ${FEWEST_SOURCES} sources, and the searches gave ${sources.length}. Try a broader topic.`;
  return { stopReason: 'too-few-sources', why, searchErrors };
}

function pagesOf({ sources }: Evidence): Map<string, { url: string; title: string }> {
  return new Map(sources.map(({ url, title }) => [pageOf(url), { url, title: title || url }]));
}

function faultsOf(sources: readonly z.output<typeof found>[], evidence: Evidence): string[] {
  const pages = pagesOf(evidence);
  // With nothing returned, no repair is possible, and the answer is thrown away.
  if (pages.size === 0) return [];
  const faults = sources.flatMap(({ url }, i) => {
    if (!pages.has(pageOf(url))) return `No search returned ${url}. Find it with a search, or leave it out.`;
    return sources.findIndex((other) => pageOf(other.url) === pageOf(url)) < i ? `${url} is listed twice.` : [];
  });
  if (sources.length < FEWEST_SOURCES && pages.size >= FEWEST_SOURCES) {
    faults.push(`Give at least ${FEWEST_SOURCES} sources. Search again if those returned are not good enough.`);
  }
  return faults;
}
