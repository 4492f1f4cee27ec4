// Makes a learning's file. Whatever a worker wrote, the front matter reads back the same and the sections stay apart.
import { Scalar } from 'yaml';
import { readFrontMatter, setFrontMatter, writeFrontMatter } from '../../markdown/front-matter.ts';
import { lineEnd } from '../../markdown/lines.ts';
import { sections } from '../../markdown/read.ts';
import { escapeText, list } from '../../markdown/write.ts';
import { nameKey } from '../../plans/names.ts';
import { oneLine } from '../../text/cut.ts';
import { printable } from '../../text/defuse.ts';
import { isBugType, schemaFaults } from '../schema.ts';
import { contained } from './contained.ts';
import type { LearningContent } from './content.ts';

export const NOT_STALE = { status: undefined, stale_reason: undefined, stale_date: undefined };
const NOTHING_RECORDED = 'None recorded.';

export function renderLearning(content: LearningContent, today: string): string {
  return writeFrontMatter(frontMatterOf(content, today), `${bodyOf(content).join('\n\n')}\n`);
}

/** A new version of a learning. Its date stays, and so do the keys and sections that the format does not name. */
export function reviseLearning(old: string, content: LearningContent, today: string): string {
  const { data, end, body } = readFrontMatter(old);
  const invalid = new Set(schemaFaults(data).map(({ field }) => field));
  const given = Object.entries(frontMatterOf(content, today)).filter(([key, value]) => {
    return invalid.has(key) || (value !== undefined && (key !== 'date' || end === 0));
  });
  const changes = { ...Object.fromEntries(given), last_updated: today, ...(data.status === 'stale' && NOT_STALE) };

  const edited = setFrontMatter(old.slice(0, end), changes);
  const frontMatter = readFrontMatter(edited).error ? writeFrontMatter({ ...data, ...changes }, '') : edited;
  const [title, ...written] = bodyOf(content);
  const { opening, others } = foreignParts(body, Object.keys(sectionsOf(content)));
  const text = `${[frontMatter.trimEnd(), title, opening, ...written, ...others].filter(Boolean).join('\n\n')}\n`;
  return text.replace(/\r?\n/g, lineEnd(old));
}

/** One line that every YAML parser reads as this same text. */
export function yamlText(text: string): string | Scalar {
  const line = oneLine(printable(text).replace(/[\ufffe\uffff]/g, ''));
  return /^[a-z][\w -]*$/i.test(line) ? line : Object.assign(new Scalar(line), { type: Scalar.QUOTE_DOUBLE });
}

function frontMatterOf(content: LearningContent, today: string): Record<string, unknown> {
  const one = (text: string | undefined): unknown => (text?.trim() ? yamlText(text) : undefined);
  const many = (texts: readonly string[]): unknown => (texts.length > 0 ? texts.map(yamlText) : undefined);
  return {
    title: one(content.title),
    date: today,
    module: one(content.module),
    problem_type: content.problem_type,
    component: one(content.component),
    severity: content.severity,
    symptoms: many(content.symptoms),
    root_cause: one(content.root_cause),
    resolution_type: content.resolution_type,
    applies_when: many(content.applies_when),
    related_components: many(content.related_components),
    framework_version: one(content.framework_version),
    tags: many([...new Set(content.tags.map(nameKey).filter(Boolean))]),
  };
}

function sectionsOf(content: LearningContent): Record<string, string> {
  const { problem, solution, why, prevention } = content;
  if (!isBugType(content.problem_type)) {
    return {
      Context: problem,
      Guidance: solution,
      'Why This Matters': why,
      'When to Apply': prevention,
      Examples: content.examples,
    };
  }
  return {
    Problem: problem,
    Symptoms: list(content.symptoms).source,
    "What Didn't Work": content.what_didnt_work,
    Solution: solution,
    'Why This Works': why,
    Prevention: prevention,
  };
}

function bodyOf(content: LearningContent): string[] {
  const parts = Object.entries(sectionsOf(content)).map(
    ([name, text]) => `## ${name}\n\n${contained(text) || NOTHING_RECORDED}`,
  );
  return [`# ${escapeText(content.title)}`, ...parts];
}

/** What stands between the title and the first section, and each section that is not being written anew. */
function foreignParts(body: string, headings: readonly string[]): { opening: string; others: string[] } {
  const all = sections(body);
  const title = all[0]?.depth === 1 ? all[0] : undefined;
  const parts = all.filter((section) => section !== title && section.depth <= 2);
  const ours = headings.map(nameKey);
  const before = title ? body.slice(0, title.start) : '';
  return {
    opening: (before + body.slice(title?.bodyStart ?? 0, parts[0]?.start)).trim(),
    others: parts.flatMap(({ heading, start }, i) => {
      return ours.includes(nameKey(heading)) ? [] : [body.slice(start, parts[i + 1]?.start).trim()];
    }),
  };
}
