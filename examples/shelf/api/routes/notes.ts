import { Hono } from 'hono';
import { NewNote } from '../../contracts/notes.ts';
import type { Database } from '../db/database.ts';
import { insertNote, listNotes } from '../db/notes.ts';
import { bodyOf, type LoggedIn, ownBook, requirePage } from '../requests.ts';

export function noteRoutes(db: Database) {
  return new Hono<LoggedIn>()
    .get('/books/:id/notes', (c) => c.json(listNotes(db, ownBook(db, c).id)))
    .post('/books/:id/notes', async (c) => {
      const note = await bodyOf(c, NewNote);
      const book = ownBook(db, c);
      requirePage(book, note.page);
      return c.json(insertNote(db, book.id, note), 201);
    });
}
