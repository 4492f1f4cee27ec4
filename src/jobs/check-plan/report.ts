import {
  blocks,
  code,
  fence,
  folded,
  join,
  link,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import type { Drift } from '../../plans/drift.ts';
import type { Problem } from '../../plans/lint.ts';
import { prose } from '../../plans/prose.ts';
import { optionList, type Question } from '../../plans/questions.ts';
import { PLAN, readSlice, SCHEMA, type SliceFiles } from '../../plans/slice.ts';
import { isUnder } from '../../plans/slice/passages.ts';
import { planLink, type PlansPorts } from '../../plans/store.ts';
import { type Assessment, FULL_SCORE, POINTS } from './score.ts';

/** The gate, the stories and the diagram, from the files themselves. */
export function overview(files: SliceFiles): Markdown {
  const { passages, stories, diagramFault } = readSlice(files);
  const gate = passages.filter((line) => line.file === PLAN && line.kind !== 'heading' && isUnder(line, /\bgate\b/i));
  const titles = stories.map(({ id, title, deferred }) =>
    join([md`**${id}**`, prose(title), deferred && '(deferred)'], ' '),
  );
  return blocks(
    section('Gate', list(gate.map(({ text }) => prose(text)))),
    section('Stories', list(titles)),
    section('ER diagram', !diagramFault && fence(files.get(SCHEMA) ?? '', 'mermaid')),
  );
}

export function scoreSection(assessment: Assessment | undefined, scores: readonly number[]): Markdown {
  if (!assessment) return section('Score', 'None: the saved files have not been assessed.');
  const rows = assessment.issues
    .toSorted((a, b) => POINTS[b.severity] - POINTS[a.severity])
    .map(({ severity, dimension, file, place, problem, fix }) => [
      `${severity}, ${dimension}`,
      md`${file}: ${prose(place)}`,
      prose(problem),
      prose(fix),
    ]);
  return section(
    'Score',
    join([md`**${assessment.score}/${FULL_SCORE}**`, scores.length > 1 && `(by round: ${scores.join(', ')})`], ' '),
    folded(rows, (some) => table(['Issue', 'Place', 'Problem', 'Fix'], some)),
  );
}

export function problemsSection(ports: PlansPorts, folder: string, problems: readonly Problem[]): Markdown {
  const items = problems.map(({ file, line, message }) => {
    return md`${planLink(ports, `${folder}/${file}`, code(`${file}:${line}`), line)} ${message}`;
  });
  return section('Lint problems', folded(items, list));
}

export function driftSection(drift: readonly Drift[]): Markdown {
  const items = drift.map(({ message, places: [{ file, line }] }) => md`${code(`${file}:${line}`)} ${message}`);
  return section('Drift from other slices', folded(items, list));
}

export function questionsSection(questions: readonly Question[]): Markdown {
  const shown = questions.map(({ number, text, options }) =>
    blocks(md`**${number}. ${prose(text)}**`, optionList(options)),
  );
  return section('Questions', ...shown);
}

export function filesSection(
  ports: PlansPorts,
  folder: string,
  files: SliceFiles,
  commit: string | undefined,
): Markdown {
  const links = [...files.keys()].map((name) => planLink(ports, `${folder}/${name}`, name));
  const saved = commit ? md`commit ${link(code(commit.slice(0, 7)), ports.host.links.commit(commit))}` : 'unchanged';
  return section(
    'Files',
    md`${code(folder)} on the branch ${code(ports.config.plans.branch)} (${saved}): ${join(links)}`,
  );
}
