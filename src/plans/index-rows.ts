// Reads the rows of an index, however people have arranged its tables.
import { type Cell, readInline, type Row, type Table, tables } from '../markdown/read.ts';

const STATUSES = ['PLANNING', 'FUTURE', 'IN_PROGRESS', 'DONE', 'DEVIATED'] as const;
export type PlanStatus = (typeof STATUSES)[number];
export type IndexKind = 'slices' | 'sessions';

export interface IndexRow {
  /** The folder or file that the row links to, or else the name as written. */
  name: string;
  /** Absent when the cell holds none of the five. */
  status: PlanStatus | undefined;
  /** As written. */
  readonly statusText: string;
  date: string;
  /** Without markup, and without the tags that it starts with. */
  readonly description: string;
  /** From a Tag column and the start of the description, without brackets. */
  readonly tags: string[];
  line: number;
  /** For editing. */
  source: { row: Row; columns: Columns };
}

const HEADINGS = {
  status: /\b(?:status|state|stage)\b/i,
  date: /\b(?:date|created|added|updated|when)\b/i,
  priority: /\b(?:priority|prio|pri)\b/i,
  tag: /\b(?:tags?|domains?|area)\b/i,
  description: /\b(?:description|desc|summary)\b/i,
};
const LOOSE_DESCRIPTION = /\b(?:notes?|details?|what|about|purpose|comments?|title)\b/i;
const NAME_HEADINGS: Record<IndexKind, RegExp[]> = {
  slices: [/\b(?:feature|slice)s?\b/i, /\b(?:plan|name|folder|link)s?\b/i],
  sessions: [/\b(?:plan|session|file)s?\b/i, /\b(?:name|link)s?\b/i, /\b(?:feature|slice)s?\b/i],
};

/** Where each kind of column is, or -1. */
export type Columns = Record<keyof typeof HEADINGS | 'name', number>;

/** The tables that list plans. A legend, or a table of something else, is left out. */
export function indexTables(text: string, kind: IndexKind): { table: Table; columns: Columns }[] {
  const named = tables(text)
    .map((table) => ({ table, columns: columnsOf(table, kind) }))
    .filter(({ columns }) => columns.name >= 0);
  const withStatus = named.filter(({ columns }) => columns.status >= 0);
  return withStatus.length > 0 ? withStatus : named;
}

export function indexRows(text: string, kind: IndexKind): IndexRow[] {
  return indexTables(text, kind)
    .flatMap(({ table, columns }) => table.rows.map((row) => rowOf(row, columns)))
    .filter(({ name }) => /[\p{L}\p{N}]/u.test(name));
}

/** Parts `[billing] [api] Invoices` into its tags and the rest. */
export function splitTags(description: string): { tags: string[]; rest: string } {
  const [start = ''] = /^(?:\s*\[[^[\]]+\](?!\())+[\s:]*/.exec(description) ?? [];
  return { tags: tagsIn(start), rest: description.slice(start.length) };
}

function tagsIn(text: string): string[] {
  return text
    .split(/[[\],;#]/)
    .map((tag) => tag.trim())
    .filter((tag) => /[\p{L}\p{N}]/u.test(tag));
}

function columnsOf({ header, rows }: Table, kind: IndexKind): Columns {
  const free = new Set(header.cells.keys());
  const take = (test: (column: number) => boolean): number => {
    const column = [...free].find(test) ?? -1;
    free.delete(column);
    return column;
  };
  const headed = (...patterns: RegExp[]): number =>
    patterns.reduce((found, pattern) => (found >= 0 ? found : take((at) => pattern.test(header.cells[at]!.text))), -1);
  const holds = (test: (cell: Cell) => unknown): number =>
    take((column) => rows.some(({ cells }) => cells[column] && test(cells[column])));

  const columns = {
    status: headed(HEADINGS.status),
    date: headed(HEADINGS.date),
    priority: headed(HEADINGS.priority),
    tag: headed(HEADINGS.tag),
    description: headed(HEADINGS.description),
    name: headed(...NAME_HEADINGS[kind]),
  };
  // Under headings that we do not know, the cells tell.
  if (columns.status < 0) columns.status = holds(statusOf);
  if (columns.name < 0 && columns.status >= 0) columns.name = holds((cell) => cell.link && nameIn(cell.link));
  if (columns.name < 0 && columns.status >= 0 && columns.description >= 0) columns.name = headed(/\p{L}{3}/u);
  if (columns.description < 0) columns.description = headed(LOOSE_DESCRIPTION);
  return columns;
}

function rowOf(row: Row, columns: Columns): IndexRow {
  const text = (column: keyof Columns): string => row.cells[columns[column]]?.text ?? '';
  const link = row.cells[columns.name]?.link;
  return {
    name: (link && nameIn(link)) ?? nameIn(text('name')) ?? text('name'),
    status: statusOf(row.cells[columns.status]),
    date: text('date'),
    // Read on demand, since a cell with markup needs the parser, and most jobs want few rows.
    get statusText() {
      return text('status');
    },
    get description() {
      return splitTags(text('description')).rest;
    },
    get tags() {
      const bare = splitTags(row.cells[columns.description]?.source ?? '').tags.map((tag) => readInline(tag).text);
      return [...new Set([...tagsIn(text('tag')), ...(bare.length > 0 ? bare : splitTags(text('description')).tags)])];
    },
    line: row.line,
    source: { row, columns },
  };
}

/** `In progress`, `✅ Done` and `DONE (2026-01-05)` all count. One that is struck out or in question does not. */
function statusOf(cell: Cell | undefined): PlanStatus | undefined {
  if (!cell) return undefined;
  if (cell.source.endsWith('?')) return undefined;
  const letters = cell.source.replace(/~~.*?~~|<[^<>]*>|&\w+;|\(.*|:\w+:|\P{L}/gu, '').toUpperCase();
  return STATUSES.find((status) => status.replace('_', '') === letters);
}

/** The slice or session plan that a path or address leads to. */
function nameIn(target: string): string | undefined {
  const path = unescaped(target.replace(/[#?].*/, ''));
  const [, name] =
    /(?:^|\/)(?:draft|released)\/([^/]+)/.exec(path) ??
    /^(?!https?:)(?:\.\/)?([^/.][^/]*)\/(?:plan\.md)?$/i.exec(path) ??
    /([^/]+)\.md$/i.exec(path) ??
    [];
  return name;
}

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
