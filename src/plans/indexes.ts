// INDEX.md and sessions/INDEX.md. An edit changes the cells that it names and no other byte.
import { posix } from 'node:path';
import { appendRow, removeRow, setCells } from '../markdown/edit-table.ts';
import { applyEdits, type Edit, lineEnd } from '../markdown/lines.ts';
import type { Cell } from '../markdown/read.ts';
import { type Content, join, Markdown, md } from '../markdown/write.ts';
import type { Draft } from '../repo/draft.ts';
import {
  type Columns,
  type IndexKind,
  type IndexRow,
  indexRows,
  indexTables,
  type PlanStatus,
  splitTags,
} from './index-rows.ts';
import { spelt } from './layout.ts';
import { byName, nameKey } from './names.ts';
import { editText, readText } from './text-files.ts';

export type { IndexKind, IndexRow, PlanStatus };

interface RowValues {
  /** What the row links to, from the branch's root, as in `draft/billing/plan.md`. */
  path?: string;
  status?: PlanStatus;
  /** Text that starts with its domain tag, as in `[billing] Send invoices`. Markdown is written as it is. */
  description?: string | Markdown;
  date?: string;
  priority?: string;
}

/** The values that are given are set. */
export interface RowChange extends RowValues {
  name: string;
  /** Values for a new row only, so that what people wrote in an old one stays. */
  initial?: RowValues;
}

const INDEXES = {
  slices: { path: 'INDEX.md', title: 'Plans', column: 'Feature' },
  sessions: { path: 'sessions/INDEX.md', title: 'Session plans', column: 'Plan' },
};
const NEW_ROW: RowValues = { status: 'PLANNING', priority: 'P2' };

export function indexPath(plans: Draft, kind: IndexKind): string {
  return spelt(plans, INDEXES[kind].path);
}

export async function readIndex(plans: Draft, kind: IndexKind): Promise<IndexRow[]> {
  return indexRows((await readText(plans, indexPath(plans, kind))) ?? '', kind);
}

/** Changes the row of each name, or adds one. The file and its table are created where they are missing. */
export async function upsertRows(plans: Draft, kind: IndexKind, ...changes: RowChange[]): Promise<void> {
  if (changes.length === 0) return;
  await editText(plans, indexPath(plans, kind), (old) => {
    const text = withTable(old, kind);
    const rowNamed = byName(indexRows(text, kind));
    const { table, columns } = indexTables(text, kind)[0]!;
    const edits = [
      ...new Map(changes.map((change) => [rowNamed(change.name) ?? nameKey(change.name), change])).values(),
    ].flatMap((change) => {
      const row = rowNamed(change.name);
      if (row) return changeRow(row, change, kind);
      const given = Object.entries(change).filter(([, value]) => value !== undefined);
      const values: RowValues = { ...NEW_ROW, ...change.initial, ...Object.fromEntries(given) };
      const name = values.path ? relativeLink(change.name, folderOf(kind), values.path) : change.name;
      return appendRow(table, cellsOf(columns, name, values), lineEnd(text));
    });
    return applyEdits(text, edits);
  });
}

export async function removeRows(plans: Draft, kind: IndexKind, test: (row: IndexRow) => boolean): Promise<void> {
  await editText(plans, indexPath(plans, kind), (text) => {
    const edits = indexRows(text, kind).flatMap((row) => (test(row) ? [removeRow(row.source.row)] : []));
    return applyEdits(text, edits);
  });
}

export function addMissingIndexes(plans: Draft): void {
  for (const kind of ['slices', 'sessions'] as const) {
    if (!plans.has(indexPath(plans, kind))) plans.write(INDEXES[kind].path, withTable('', kind));
  }
}

/** A row's description as it was written, markup and tags included. */
export function descriptionSource({ source: { row, columns } }: IndexRow): string {
  return row.cells[columns.description]?.source ?? '';
}

/** A link for a file in `folder` of the plans branch, to `path` on that branch. */
export function relativeLink(label: Content, folder: string, path: string): Markdown {
  return md`[${label}](${target(folder, path)})`;
}

function withTable(text: string, kind: IndexKind): string {
  if (indexTables(text, kind).length > 0) return text;
  const { title, column } = INDEXES[kind];
  const header = `| Date | ${column} | Status | Priority | Description |`;
  const before = text.trim() ? text.replace(/\r?\n$/, '') : `# ${title}`;
  return [before, '', header, `|${' --- |'.repeat(5)}`, ''].join(lineEnd(text));
}

function changeRow(old: IndexRow, change: RowChange, kind: IndexKind): Edit[] {
  const { row, columns } = old.source;
  const name =
    change.path === undefined ? undefined : relinked(row.cells[columns.name]!, target(folderOf(kind), change.path));
  // A status that is already right keeps its spelling.
  const status = change.status === old.status ? undefined : change.status;
  return setCells(row, cellsOf(columns, name, { ...change, status }));
}

/** The label stays, and so does a plain name. */
function relinked({ source }: Cell, to: Markdown): Markdown {
  const destination = /(?<=\]\()(?:<[^<>]*>|(?:[^\s()]|\([^\s()]*\))*)/;
  return new Markdown(source.replace(destination, () => to.source));
}

function folderOf(kind: IndexKind): string {
  return posix.dirname(INDEXES[kind].path);
}

function target(folder: string, path: string): Markdown {
  const relative = posix.relative(`/${folder}`, `/${path}`);
  const escape = (letter: string): string => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`;
  return new Markdown(relative.replace(/[ ()<>|\\#?%&`]/g, escape));
}

function cellsOf(columns: Columns, name: Content | undefined, values: RowValues): (Content | undefined)[] {
  const cells: (Content | undefined)[] = [];
  const set = (column: keyof Columns, value: Content | undefined): void => {
    if (columns[column] >= 0 && value !== undefined) cells[columns[column]] = value;
  };
  set('name', name);
  for (const column of ['status', 'date', 'priority', 'description'] as const) set(column, values[column]);
  if (typeof values.description === 'string') {
    const { tags, rest } = splitTags(values.description);
    const hasColumn = columns.tag >= 0;
    if (tags.length > 0) set('tag', tags.join(', '));
    set('description', join([...(hasColumn ? [] : tags.map((tag) => md`[${tag}]`)), rest], ' '));
  }
  return cells;
}
