// What the Decision Record says. It has no headings of its own, so that it stays one section.
import { blocks, code, type Content, join, list, Markdown, md } from '../../markdown/write.ts';
import { day } from '../../plans/layout.ts';
import type { Manifest } from './manifest.ts';
import { labelOf } from './plan/sections.ts';
import type { Finding } from './workers/findings.ts';
import type { Writing } from './workers/writer.ts';

/** A model's sentence as text, keeping only its code spans as markup. */
export function prose(text: string): Markdown {
  const parts = text.replaceAll('<!--', '<! --').split(/`([^`\n]+)`/);
  const spaced = parts.map((part, i) => {
    if (i % 2 === 1) return code(part).source;
    return part.trim() ? part.replace(/\S(?:[^]*\S)?/, (words) => md`${words}`.source) : part;
  });
  return new Markdown(spaced.join('').replace(/\s+/g, ' ').trim());
}

export function renderRecord(manifest: Manifest, findings: readonly Finding[], writing: Writing, now: Date): Markdown {
  const { sections, files, mismatches } = manifest;
  const part = (title: string, items: readonly Content[], draw = list): Markdown =>
    items.length > 0 ? blocks(md`**${title}**`, draw(items)) : md`**${title}:** none.`;
  const changes = writing.edits
    .toSorted((a, b) => a.section - b.section)
    .map(({ section, why }) => md`${prose(labelOf(sections[section - 1]!, files))}: ${prose(why)}`);
  const must = findings.filter(({ rating }) => rating === 'must change').map(({ title }) => prose(title));
  const strong = findings
    .filter(({ strong }) => strong)
    .map(({ title, researchers }) => md`${prose(title)} (${join(researchers.map(prose))})`);
  const deferred = writing.deferred.map(({ item, stopgap }) => md`${prose(item)} **Stopgap:** ${prose(stopgap)}`);
  return blocks(
    md`Deepened on ${day(now)}. This record is for reviewers, and the plan below stands without it.`,
    part('What changed and why', changes),
    part('Must-change items', must),
    part('Checks to make first', [...mismatches, ...writing.checks_first].map(prose)),
    part('Order of work', writing.order_of_work.map(prose), numbered),
    part('Strong signals', strong),
    part('Fast follows', writing.fast_follows.map(prose)),
    part('Deferred', deferred),
  );
}

function numbered(items: readonly Content[]): Markdown {
  return join(
    items.map((item, i) => md`${i + 1}. ${item}`),
    '\n',
  );
}
