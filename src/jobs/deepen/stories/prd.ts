// A prd.json belongs to another tool, so it is edited in place: all but two fields of each story keep their bytes.
import { parseExpression } from '@babel/parser';
import { applyEdits, type Edit } from '../../../markdown/lines.ts';
import type { Skill } from '../skills/discover.ts';
import { matchSkills } from '../skills/match.ts';

export interface Story {
  id: string;
  /** All that it says. */
  text: string;
}

type Fields = Record<string, unknown>;

/** The parts of Babel's tree that JSON uses. */
interface JsonNode {
  start: number;
  end: number;
  elements?: JsonNode[];
  properties?: { start: number; end: number; key: { value: string }; value: JsonNode }[];
}

const LISTS = ['stories', 'userStories', 'user_stories', 'features', 'tasks', 'items'];
const FILLED = { skills: 'skill', validation_agents: 'agent' } as const;
const CATEGORIES: [RegExp, string][] = [
  [/\b(?:ui|ux|front-?end)\b/i, 'ui frontend design accessibility'],
  [/\b(?:api|back-?end|integration)\b/i, 'api backend'],
  [/\b(?:data|database|db|schema|migration)\b/i, 'database migration schema'],
  [/\b(?:auth\w*|security|password|login|permissions?)\b/i, 'security authentication'],
  [/\b(?:perf|performance|latency)\b/i, 'performance'],
];

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function wordsIn(value: unknown): string {
  if (typeof value === 'string') return value;
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  return entries.flatMap(([key, inner]) => (key in FILLED ? [] : wordsIn(inner))).join('\n');
}

/** Nothing when the text is not JSON, or has no list of stories. */
function open(text: string): { fields: Fields; node: JsonNode }[] | undefined {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  const key = LISTS.find((name) => isFields(data) && Array.isArray(data[name]));
  const stories = key ? (data as Fields)[key] : data;
  if (!Array.isArray(stories)) return undefined;
  const root = parseExpression(text, { errorRecovery: true }) as unknown as JsonNode;
  const nodes = (key ? root.properties!.findLast((one) => one.key.value === key)!.value : root).elements!;
  return stories.flatMap((fields, i) => (isFields(fields) ? { fields, node: nodes[i]! } : []));
}

export function storiesOf(prd: string): Story[] | undefined {
  return open(prd)?.map(({ fields }, i) => {
    const id = [fields.id, fields.title].find((name) => typeof name === 'string' || typeof name === 'number');
    return { id: String(id ?? `story ${i + 1}`), text: wordsIn(fields) };
  });
}

/** Adds the skills and agents that match each story to those that it already names. */
export function fillStories(prd: string, skills: readonly Skill[]): string {
  const edits = (open(prd) ?? []).flatMap(({ fields, node }) => {
    const [text, category] = [wordsIn(fields), wordsIn([fields.category, fields.keywords, fields.tags])];
    const implied = CATEGORIES.filter(([about]) => about.test(`${category} ${wordsIn(fields.title)}`));
    const matched = matchSkills(skills, text, [category, ...implied.map(([, keywords]) => keywords)]);
    return Object.entries(FILLED).flatMap(([key, kind]) => {
      const names = matched.filter((skill) => skill.kind === kind).map(({ name }) => name);
      return editOf(prd, node, key, [fields[key] ?? []].flat(), names);
    });
  });
  return applyEdits(prd, edits);
}

function editOf(prd: string, story: JsonNode, key: string, old: unknown[], names: string[]): Edit[] {
  const added = names.filter((name) => !old.includes(name));
  const value = `[${[...old, ...added].map((name) => JSON.stringify(name)).join(', ')}]`;
  const [first, last] = [story.properties![0], story.properties!.at(-1)];
  const existing = story.properties!.findLast((one) => one.key.value === key)?.value;
  if (existing) return added.length > 0 ? [{ start: existing.start, end: existing.end, text: value }] : [];
  if (!first || !last) return [];
  const indent = prd.slice(story.start + 1, first.start) || ' ';
  return [{ start: last.end, end: last.end, text: `,${indent}"${key}": ${value}` }];
}
