import { nameKey } from '../../plans/names.ts';
import { CONTRACT, readSlice } from '../../plans/slice.ts';
import { isUnder } from '../../plans/slice/passages.ts';
import { clip } from '../../text/cut.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Workbench } from '../check-plan/index.ts';
import type { Planning } from './phase.ts';

const MOST_SLICES = 3;
const LONGEST_CONTRACT = 8000;
/** Shorter words, such as "the" and "with", tie any two texts. */
const SHORTEST_WORD = 5;

export interface Neighbour {
  name: string;
  description: string;
  entities: string[];
  endpoints: string[];
  dependencies: string[];
  /** Its shared.md and its entities, for workers. */
  contract: string;
}

/** The slices of the index that share a tag, and after them those that share words with the request. */
export function nearestSlices(bench: Workbench, { index, request }: Planning, tags: readonly string[]): Neighbour[] {
  const domains = new Map(Object.entries(bench.ports.config.plans.domains));
  const domainOf = (tag: string): string => nameKey(domains.get(tag) ?? tag);
  const wanted = new Set(tags.map(domainOf));
  const asked = wordsOf(`${bench.slice.name} ${request}`);
  const filesOf = new Map(bench.siblings.map(({ name, files }) => [nameKey(name), files]));

  return index
    .filter(({ name }) => filesOf.has(nameKey(name)))
    .map((row) => ({
      row,
      tags: [...row.tags, row.name].filter((tag) => wanted.has(domainOf(tag))).length,
      words: [...wordsOf(`${row.name} ${row.tags.join(' ')} ${row.description}`)].filter((word) => asked.has(word))
        .length,
    }))
    .filter((near) => near.tags + near.words > 0)
    .sort((a, b) => b.tags - a.tags || b.words - a.words)
    .slice(0, MOST_SLICES)
    .map(({ row: { name, description } }) => {
      const files = filesOf.get(nameKey(name))!;
      const { entities, endpoints, passages } = readSlice(files);
      const dependencies = passages.filter((line) => line.kind !== 'heading' && isUnder(line, /\bdepend/i));
      return {
        name,
        description,
        entities: entities.map((entity) => entity.name),
        endpoints: endpoints.map((endpoint) => endpoint.name),
        dependencies: dependencies.map(({ text }) => clip(text, 200)).slice(0, 10),
        contract: [files.get(CONTRACT) ?? '', entities.map(({ text }) => text).join('\n')]
          .map((text) => clip(text, LONGEST_CONTRACT))
          .join('\n'),
      };
    });
}

export function landscapeForWorkers(landscape: readonly Neighbour[]): string {
  return landscape
    .map(({ name, description, endpoints, dependencies, contract }) => {
      const summary = [
        description,
        `Endpoints: ${endpoints.join(', ') || 'none'}`,
        `Depends on: ${dependencies.join('; ') || 'nothing stated'}`,
      ];
      return tagged('nearby_slice', [...summary, contract].join('\n\n'), { name });
    })
    .join('\n\n');
}

function wordsOf(text: string): Set<string> {
  const words = nameKey(text).split('-');
  return new Set(words.filter((word) => word.length >= SHORTEST_WORD).map((word) => word.replace(/s$/, '')));
}
