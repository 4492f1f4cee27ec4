import { describe, expect, test } from 'vitest';
import { DUNE, EMMA, useServer } from './server.ts';

const { newReader } = useServer();

describe('stats', () => {
  test('add up books, pages and notes', async () => {
    const reader = await newReader();
    const [dune, emma] = [await reader.addBook(DUNE), await reader.addBook(EMMA)];
    await reader.recordProgress(dune.id, 30);
    await reader.recordProgress(emma.id, 12);
    await reader.addNote(dune.id, { page: 8, text: 'The box.' });
    expect(await reader.getStats()).toEqual({ books: 2, finished: 0, pagesRead: 42, notes: 1 });
  });

  test('count a finished book', async () => {
    const reader = await newReader();
    await reader.recordProgress((await reader.addBook(EMMA)).id, EMMA.pages);
    expect((await reader.getStats()).finished).toBe(1);
  });

  test('forget a book that was removed', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await reader.addNote(id, { page: 8, text: 'The box.' });
    await reader.removeBook(id);
    expect(await reader.getStats()).toEqual({ books: 0, finished: 0, pagesRead: 0, notes: 0 });
  });
});
