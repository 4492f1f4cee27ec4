// Edits to a table that people also edit. Each touches its own cells or rows and no other byte.
import type { Edit } from './lines.ts';
import type { Row, Table } from './tables.ts';
import { type Content, sourceOf } from './write.ts';

/** Sets cells by column. A column with no value stays as it is, and a short row grows to reach the last value. */
export function setCells(row: Row, values: readonly (Content | undefined)[]): Edit[] {
  const wanted = Array.from(values).slice(0, values.findLastIndex((value) => value !== undefined) + 1);
  const rowEnd = row.cells.at(-1)?.end ?? row.start;
  return wanted.flatMap((value, column) => {
    const cell = row.cells[column];
    if (!cell) return [{ start: rowEnd, end: rowEnd, text: ` | ${cellSource(value)}` }];
    return value === undefined ? [] : [{ start: cell.start, end: cell.end, text: cellSource(value) }];
  });
}

export function removeRow(row: Row): Edit {
  return { start: row.start, end: row.next, text: '' };
}

export function appendRow(table: Table, values: readonly (Content | undefined)[], eol: string): Edit {
  const cells = table.header.cells.map((_, column) => cellSource(values[column]));
  return { start: table.end, end: table.end, text: `${eol}| ${cells.join(' | ')} |` };
}

function cellSource(content: Content = ''): string {
  return sourceOf(content)
    .replace(/[\r\n]+/g, ' ')
    .replace(/\\[^]|[|\\]/g, (found) => (found.length === 1 ? `\\${found}` : found));
}
