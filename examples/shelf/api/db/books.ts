import type { Book, BookFilter, NewBook, Status } from '../../contracts/books.ts';
import type { Database } from './database.ts';

const COLUMNS = 'id, title, author, pages, pages_read AS pagesRead, status';

export function insertBook(db: Database, readerId: number, { title, author, pages }: NewBook): Book {
  const sql = `INSERT INTO books (reader_id, title, author, pages) VALUES (?, ?, ?, ?) RETURNING ${COLUMNS}`;
  return db.all<Book>(sql, readerId, title, author, pages)[0];
}

export function listBooks(db: Database, readerId: number, { status, search }: BookFilter): Book[] {
  const sql = `
    SELECT ${COLUMNS} FROM books
    WHERE reader_id = ?1
      AND (?2 IS NULL OR status = ?2)
      AND (instr(lower(title), lower(?3)) OR instr(lower(author), lower(?3)))
    ORDER BY title COLLATE NOCASE, id`;
  return db.all(sql, readerId, status ?? null, search ?? '');
}

export function findBook(db: Database, readerId: number, id: number): Book | undefined {
  return db.first(`SELECT ${COLUMNS} FROM books WHERE reader_id = ? AND id = ?`, readerId, id);
}

export function updateProgress(db: Database, id: number, pagesRead: number, status: Status): Book {
  const sql = `UPDATE books SET pages_read = ?, status = ? WHERE id = ? RETURNING ${COLUMNS}`;
  return db.all<Book>(sql, pagesRead, status, id)[0];
}

export function deleteBook(db: Database, id: number): void {
  db.run('DELETE FROM books WHERE id = ?', id);
}
