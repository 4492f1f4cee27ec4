import { Hono } from 'hono';
import { type Book, BookFilter, NewBook, Progress, type Status } from '../../contracts/books.ts';
import { deleteBook, insertBook, listBooks, updateProgress } from '../db/books.ts';
import type { Database } from '../db/database.ts';
import { bodyOf, type LoggedIn, ownBook, requirePage, valid } from '../requests.ts';

export function bookRoutes(db: Database) {
  return new Hono<LoggedIn>()
    .get('/books', (c) => c.json(listBooks(db, c.var.readerId, valid(BookFilter, c.req.query()))))
    .post('/books', async (c) => c.json(insertBook(db, c.var.readerId, await bodyOf(c, NewBook)), 201))
    .get('/books/:id', (c) => c.json(ownBook(db, c)))
    .put('/books/:id/progress', async (c) => {
      const { pagesRead } = await bodyOf(c, Progress);
      const book = ownBook(db, c);
      requirePage(book, pagesRead);
      return c.json(updateProgress(db, book.id, pagesRead, statusAt(book, pagesRead)));
    })
    .delete('/books/:id', (c) => {
      deleteBook(db, ownBook(db, c).id);
      return c.body(null, 204);
    });
}

function statusAt(book: Book, pagesRead: number): Status {
  if (pagesRead === 0) return 'unread';
  return pagesRead > book.pages ? 'finished' : 'reading';
}
