import {
  blocks,
  code,
  type Content,
  fence,
  fold,
  folded,
  join,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import { count } from '../../text/words.ts';
import type { JobResult } from '../job.ts';
import type { Work } from './pipeline.ts';
import { labelOf, type PlanSection } from './plan/sections.ts';
import { prose } from './record.ts';
import type { BreadboardGaps } from './stories/breadboard.ts';
import type { Saved } from './target/place.ts';
import { describeLibrary } from './versions/libraries.ts';
import { type Finding, RATINGS } from './workers/findings.ts';
import { isMendable } from './workers/reviewer.ts';
import type { Run } from './workers/run.ts';

interface Ending extends Work {
  name: string;
  /** Absent when there was no plan to save. */
  saved?: Saved | { clash: string };
  breadboard?: BreadboardGaps;
  notes: Content[];
  next?: Content;
}

export function resultOf(run: Run, ending: Ending): JobResult {
  const { manifest, log, gaps } = run;
  const { name, findings, problems, written, saved, breadboard, notes } = ending;
  const label = (one: PlanSection): string => `${one.id}. ${labelOf(one, manifest.files)}`;
  const kept = saved && 'where' in saved ? saved : undefined;
  const clash = saved && 'clash' in saved ? saved.clash : undefined;
  const rewrites = written?.deepening.rewrites ?? [];
  const changed = kept ? rewrites : [];
  const isWhole = gaps.length === 0 && !problems.some(isMendable);
  const shortfall = gaps.length > 0 ? 'worker-failed' : 'review-problems';
  const applied = new Set(kept && written?.writing.applied.map(({ finding }) => finding));

  const body = blocks(
    kept?.where,
    clash && md`The plan was edited while this ran, and that edit stands. ${clash} Ask again, or take the text below.`,
    section(kept ? 'Not done' : 'Why', folded(gaps.map(prose), list)),
    section(
      'What changed',
      list(changed.map(({ section, why }) => md`**${labelOf(section, manifest.files)}**: ${prose(why)}`)),
    ),
    section('The reviewer found', list(problems.map(({ kind, text }) => md`**${kind}**: ${prose(text)}`))),
    section('Version mismatches', list(manifest.mismatches)),
    breadboard && section('Breadboard', breadboardLines(breadboard)),
    section('Findings', findingsTable(findings, applied)),
    section(
      'Pipeline log',
      list([
        `Researched ${manifest.focus.length} of ${count(manifest.sections.length, 'section')}: ${manifest.focus.map(label).join('; ')}`,
        `Libraries: ${manifest.libraries.map(describeLibrary).join('; ') || 'none named'}`,
      ]),
      table(
        ['Worker', 'Tools used', 'Outcome'],
        log.map(({ worker, tools, outcome }) => [worker, tools.join(', ') || 'none', outcome]),
      ),
    ),
    ...(clash ? rewrites : []).map(({ section, text }) =>
      fold(`Not saved: ${label(section)}`, fence(text, 'markdown')),
    ),
  );
  const headline = kept
    ? md`rewrote ${count(changed.length, 'section')} of ${code(name)}`
    : md`${code(name)} was left as it is`;
  const status = isWhole ? 'success' : 'partial';
  return {
    status: kept ? status : 'failed',
    stopReason: clash ? 'edited-meanwhile' : (ending.stopReason ?? (isWhole ? 'deepened' : shortfall)),
    report: { headline, body, notes, next: kept && ending.next },
    fields: {
      plan: name,
      commit: kept?.commit,
      sections: manifest.sections.map(({ id, path, heading }) => ({ id, path, heading })),
      researched: manifest.focus.map(({ id }) => id),
      changed: changed.map(({ section }) => section.id),
      libraries: manifest.libraries.map(({ name, version, source }) => ({ name, version, source })),
      mismatches: manifest.mismatches,
      findings: findings.map((finding) => ({ ...finding, applied: applied.has(finding.id) })),
      problems,
      breadboard,
      log,
    },
  };
}

function findingsTable(findings: readonly Finding[], applied: ReadonlySet<string>): Markdown {
  const rows = findings
    .toSorted((a, b) => RATINGS.indexOf(a.rating) - RATINGS.indexOf(b.rating))
    .map(({ id, rating, section, title, researchers, strong }) => [
      rating,
      section,
      prose(title),
      join([...researchers, strong && md`**strong signal**`]),
      applied.has(id) ? 'yes' : 'no',
    ]);
  return folded(rows, (some) => table(['Rating', 'Section', 'Finding', 'From', 'Applied'], some));
}

function breadboardLines({ uncovered, horizontal }: BreadboardGaps): Markdown {
  return list([
    `Affordances with no story: ${uncovered.join(', ') || 'none'}`,
    `Horizontal stories, with no affordance: ${horizontal.join(', ') || 'none'}`,
  ]);
}
