// One worker edits the plan. It sees the plan as a folder of the repository, so one set of tools serves for both.
import { InputError } from '../../errors.ts';
import { lintSlice, type Problem } from '../../plans/lint.ts';
import { readSliceFiles, SLICE_FILES, type SliceFiles } from '../../plans/slice.ts';
import { Draft } from '../../repo/draft.ts';
import { clip } from '../../text/cut.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Task, WorkerResult } from '../../worker/task.ts';
import { editTools } from '../../worker/tools/edit.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Tool } from '../../worker/tools/tool.ts';
import { hasWords, type OwnLine } from './authors.ts';
import editing from './prompts/editing.md';
import standard from './prompts/standard.md';
import { driftOf, type Workbench } from './workbench.ts';

const FOLDER = '_plan';
/** After this many returns the answer stands, and what the lint still finds counts against the score. */
const LINT_RETURNS = 2;
const LONGEST_OWN_LINES = 8000;

export type Revision<Answer> = Pick<Task<Answer>, 'role' | 'system' | 'prompt' | 'answer' | 'check' | 'model'>;

/** The edits are kept only if the worker finishes. */
export async function revise<Answer>(bench: Workbench, revision: Revision<Answer>): Promise<WorkerResult<Answer>> {
  const { ports, briefing, files } = bench;
  const draft = await Draft.open(ports.repo, briefing.code.base);
  for (const name of SLICE_FILES) if (draft.has(`${FOLDER}/${name}`)) draft.remove(`${FOLDER}/${name}`);
  for (const [name, text] of files) draft.write(`${FOLDER}/${name}`, text);
  const problems = lintSlice(files);
  const hidden = (path: string): boolean => !path.startsWith(`${FOLDER}/`) && ports.scope.hidden(path);

  let returns = 0;
  const result = await ports.workers.run({
    ...revision,
    system: [revision.system, editing, standard].join('\n'),
    shared: briefing.shared,
    prompt: [planEvidence(bench, problems), ownLines(bench), revision.prompt].filter(Boolean).join('\n\n'),
    tools: [...readTools(draft, { hidden }), ...planTools(draft, bench, problems)],
    check: async (answer, evidence) => {
      const left = returns++ < LINT_RETURNS ? lintSlice(await readSliceFiles(draft, FOLDER)) : [];
      return [...((await revision.check?.(answer, evidence)) ?? []), ...left.map(problemLine)];
    },
  });
  if (result.ok) Object.assign(bench, { files: await readSliceFiles(draft, FOLDER), assessment: undefined });
  return result;
}

/** The job's background, the plan, and what code found in it. */
export function planEvidence({ background, slice, files, siblings }: Workbench, problems: readonly Problem[]): string {
  const drift = driftOf(slice.name, files, siblings).map(({ message }) => message);
  return [
    ...background,
    ...[...files].map(([name, text]) => tagged('plan_file', text, { path: `${FOLDER}/${name}` })),
    tagged('lint_problems', problems.map(problemLine).join('\n')),
    tagged('drift_from_other_slices', drift.join('\n')),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function lostLines(lines: readonly OwnLine[], files: SliceFiles): OwnLine[] {
  return lines.filter(({ file, text }) => !files.get(file)?.includes(text));
}

const problemLine = ({ file, line, message }: Problem): string => `${FOLDER}/${file}:${line}: ${message}`;

/** A file that is wholly by people takes one line, since the worker has its text already. */
function ownLines({ byPeople, protectsPeople, files }: Workbench): string {
  const listed = [...files].flatMap(([name, content]) => {
    const own = byPeople.filter(({ file }) => file === name).map(({ text }) => text);
    const known = new Set(own);
    const isWhole = content.split('\n').every((line) => !hasWords(line) || known.has(line.trim()));
    return isWhole && own.length > 0 ? [`${name}, every line`] : own.map((text) => `${name}: ${text}`);
  });
  const lines = clip(listed.join('\n'), LONGEST_OWN_LINES);
  const rule = protectsPeople
    ? 'Code refuses an edit that changes one, unless the lint reports that line.'
    : 'Change one only where your task cannot be done otherwise, as when two of them conflict. The report lists each that you change.';
  return tagged('lines_by_people', lines, { rule });
}

/** `edit_file`, and `write_file` too while a file is missing or empty. */
function planTools(draft: Draft, bench: Workbench, problems: readonly Problem[]): Tool[] {
  const isBlank = (name: string): boolean => !bench.files.get(name)?.trim();
  const only = (names: readonly string[]) => (path: string) =>
    names.some((name) => path === `${FOLDER}/${name}`)
      ? undefined
      : `This tool changes only ${names.map((name) => `${FOLDER}/${name}`).join(', ')}.`;
  const toolFor = (name: string, names: readonly string[]): Tool[] =>
    names.length > 0 ? editTools(draft, only(names)).filter((tool) => tool.name === name) : [];

  const isFaulty = ({ file, text }: OwnLine): boolean =>
    problems.some(
      (problem) => problem.file === file && bench.files.get(file)?.split('\n')[problem.line - 1]?.includes(text),
    );
  const gone = new Set(lostLines(bench.byPeople, bench.files));
  const kept = bench.protectsPeople ? bench.byPeople.filter((line) => !gone.has(line) && !isFaulty(line)) : [];
  const edit = toolFor('edit_file', SLICE_FILES).map((tool) => (kept.length > 0 ? keeping(tool, draft, kept) : tool));
  return [...edit, ...toolFor('write_file', SLICE_FILES.filter(isBlank))];
}

/** Undoes a call that loses a line that a person wrote. */
function keeping(tool: Tool, draft: Draft, kept: readonly OwnLine[]): Tool {
  return {
    ...tool,
    async run(input, signal) {
      const before = await readSliceFiles(draft, FOLDER);
      const result = await tool.run(input, signal);
      const [lost] = lostLines(kept, await readSliceFiles(draft, FOLDER));
      if (!lost) return result;
      draft.write(`${FOLDER}/${lost.file}`, before.get(lost.file) ?? '');
      throw new InputError(`Not changed: a person wrote "${lost.text}". Keep it, and make the rest agree with it.`);
    },
  };
}
