// Moves a draft to released/, in a draft of the plans branch.
import { setFrontMatter } from '../../markdown/front-matter.ts';
import { sections } from '../../markdown/read.ts';
import { archiver } from '../../plans/archive.ts';
import { upsertRows } from '../../plans/indexes.ts';
import { ARCHIVE, listSlices, type SlicePlan } from '../../plans/layout.ts';
import { lintSlice } from '../../plans/lint.ts';
import { byName } from '../../plans/names.ts';
import { currentScore } from '../../plans/score.ts';
import { PLAN, type SliceFiles } from '../../plans/slice.ts';
import { editText } from '../../plans/text-files.ts';
import { workGraphPath } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import { count } from '../../text/words.ts';

const FULL_SCORE = 100;

export interface Acceptance {
  date: string;
  score: number | undefined;
  /** Why accepting it is an override, if it is one. */
  override: string | undefined;
}

export function acceptanceOf(files: SliceFiles, date: string): Acceptance {
  const score = currentScore(files);
  const problems = lintSlice(files).length;
  // The lint counts too, since people may have written the score themselves.
  const reasons = [
    score === undefined && 'no current score',
    score !== undefined && score < FULL_SCORE && `a score of ${score}, below ${FULL_SCORE}`,
    problems > 0 && count(problems, 'lint problem'),
  ].filter(Boolean);
  return { date, score, override: reasons.length > 0 ? `Accepted with ${reasons.join(' and ')}.` : undefined };
}

/** The plan's files move as they are, and the acceptance is recorded in the work graph. Gives the graph's path. */
export async function release(
  plans: Draft,
  slice: SlicePlan,
  { files, graph, acceptance }: { files: SliceFiles; graph: string | undefined; acceptance: Acceptance },
): Promise<string> {
  const { name } = slice;
  // Session plans, or an earlier slice of this name, may have made the folder already.
  const folder =
    byName(listSlices(plans).filter(({ stage }) => stage === 'released'))(name)?.folder ?? `released/${name}`;
  const archive = archiver(plans);
  const moving = slice.stage === 'draft' ? plans.paths().filter((path) => path.startsWith(`${slice.folder}/`)) : [];
  for (const path of moving) {
    const file = path.slice(slice.folder.length + 1);
    if (plans.has(`${folder}/${file}`)) archive(`${folder}/${file}`, `${folder}/${ARCHIVE}/${file}`);
    plans.move(path, `${folder}/${file}`);
  }

  const { date, score, override } = acceptance;
  const path = workGraphPath(plans, { ...slice, folder });
  await editText(plans, path, (own) => setFrontMatter(graph ?? own, { accepted: date, score, override }));
  const initial = { date, description: `[${name}] ${sections(files.get(PLAN) ?? '')[0]?.heading ?? name}` };
  await upsertRows(plans, 'slices', { name, path: `${folder}/${PLAN}`, status: 'IN_PROGRESS', initial });
  return path;
}
