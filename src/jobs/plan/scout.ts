import * as z from 'zod';
import { md } from '../../markdown/write.ts';
import { nameKey } from '../../plans/names.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';
import type { Workbench } from '../check-plan/index.ts';
import { type Planning, runPhase } from './phase.ts';
import system from './prompts/scout.md';

const MOST_FILES = 10;
const LONGEST_FILE = 8000;
const MOST_ROWS = 200;
const WEB_SEARCHES = 5;
const FIRST_READ = /^(?:readme(?:\.\w+)?|package\.json|pyproject\.toml|go\.mod|cargo\.toml|gemfile|composer\.json)$/i;

const answer = z.object({
  approach: z.enum(['build', 'borrow', 'adopt']),
  reason: z.string().min(1).describe('Why, in one to three sentences.'),
  candidates: z.array(z.string()).describe('What to adopt or borrow, each with what it gives. Empty for build.'),
  tag: z
    .string()
    .min(1)
    .max(40)
    .describe(
      "The slice's domain in a word, such as billing. Reuse one from <index_of_slices>, if that is there and one fits.",
    ),
  findings: z.array(z.string()).describe('Facts about the existing code that the plan must fit, each with its path.'),
  files: z
    .array(z.string())
    .describe(`Up to ${MOST_FILES} paths that the planners should be shown, the most useful first.`),
});

export type Scouting = z.output<typeof answer>;

/** Should this be adopted, borrowed or built? A scout that fails leaves that open, and the report says so. */
export async function scout(bench: Workbench, { index }: Planning): Promise<Scouting | undefined> {
  const rows = index
    .slice(-MOST_ROWS)
    .map(({ name, tags, description }) => `${name} [${tags.join(', ')}] ${description}`);
  const firstRead = bench.briefing.code.paths().filter((path) => FIRST_READ.test(path));
  const result = await runPhase(bench, {
    role: 'scout',
    system,
    evidence: [...bench.background, tagged('index_of_slices', rows.join('\n')), await shown(bench, firstRead)],
    answer,
    check: ({ approach, candidates }) =>
      approach !== 'build' && candidates.length === 0 ? [`Name what to ${approach}.`] : [],
    webSearches: bench.ports.config.planning['web-search'] ? WEB_SEARCHES : undefined,
  });
  if (result.ok) return { ...result.answer, tag: nameKey(result.answer.tag) || bench.slice.name };
  bench.notes.push(md`Whether this could be adopted is not known. The scout gave no answer: ${result.detail}.`);
  bench.fellShort = true;
  return undefined;
}

/** What the scout learnt, for every later worker. */
export function findingsOf(scouting: Scouting | undefined): string {
  return tagged('findings', scouting?.findings.map((finding) => `- ${finding}`).join('\n'));
}

/** The files that the scout picked, so that those who write the plan need not look again. */
export async function startingFiles(
  bench: Workbench,
  scouting: Scouting | undefined,
  mustBuild: boolean,
): Promise<string> {
  if (!scouting) return '';
  const verdict = mustBuild ? 'The owner has decided to build this, whatever could be adopted.' : '';
  return [verdict, await shown(bench, scouting.files.slice(0, MOST_FILES))].filter(Boolean).join('\n\n');
}

async function shown({ briefing, ports }: Workbench, paths: readonly string[]): Promise<string> {
  const files = await briefing.code.readAll(paths.filter((path) => !ports.scope.hidden(path)));
  const texts = [...files].filter(([, text]) => !text.includes('\0'));
  return texts.map(([path, text]) => taggedFile(path, text, LONGEST_FILE)).join('\n\n');
}
