import type { Stats } from '../../contracts/stats.ts';
import type { Database } from './database.ts';

export function statsOf(db: Database, readerId: number): Stats {
  const sql = `
    SELECT count(*) AS books,
           count(*) FILTER (WHERE status = 'finished') AS finished,
           total(pages_read) AS pagesRead,
           total((SELECT count(*) FROM notes WHERE book_id = books.id)) AS notes
    FROM books WHERE reader_id = ?`;
  return db.all<Stats>(sql, readerId)[0];
}
