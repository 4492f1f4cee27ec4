import type { NewNote, Note } from '../../contracts/notes.ts';
import type { Database } from './database.ts';

export function insertNote(db: Database, bookId: number, { page, text }: NewNote): Note {
  const sql = 'INSERT INTO notes (book_id, page, text) VALUES (?, ?, ?) RETURNING id, page, text';
  return db.all<Note>(sql, bookId, page, text)[0];
}

export function listNotes(db: Database, bookId: number): Note[] {
  return db.all('SELECT id, page, text FROM notes WHERE book_id = ? ORDER BY page, id', bookId);
}
