import { describe, expect, test } from 'vitest';
import type { Book } from '../contracts/books.ts';
import { DUNE, EMMA, useServer } from './server.ts';

const { newReader } = useServer();
const titles = (books: Book[]) => books.map((book) => book.title);

describe('the shelf', () => {
  test('takes a new book as unread', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    expect(await reader.getBook(id)).toEqual({ id, ...DUNE, pagesRead: 0, status: 'unread' });
  });

  test('refuses a book with no title', async () => {
    const reader = await newReader();
    await expect(reader.addBook({ ...DUNE, title: ' ' })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });

  test('lists books by title', async () => {
    const reader = await newReader();
    await reader.addBook(EMMA);
    await reader.addBook(DUNE);
    expect(titles(await reader.listBooks())).toEqual(['Dune', 'Emma']);
  });

  test('lets a book go', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await reader.removeBook(id);
    await expect(reader.getBook(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('is closed to other readers', async () => {
    const [owner, other] = [await newReader(), await newReader()];
    const { id } = await owner.addBook(DUNE);
    expect(await other.listBooks()).toEqual([]);
    await expect(other.getBook(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(other.recordProgress(id, 1)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(other.removeBook(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });
});

describe('search', () => {
  test('finds an author in any letter case', async () => {
    const reader = await newReader();
    await reader.addBook(DUNE);
    await reader.addBook(EMMA);
    expect(titles(await reader.listBooks({ search: 'jane austen' }))).toEqual(['Emma']);
  });

  test('finds a title with an ampersand', async () => {
    const reader = await newReader();
    await reader.addBook({ title: 'War & Peace', author: 'Leo Tolstoy', pages: 1225 });
    await reader.addBook({ title: 'The War of the Worlds', author: 'H. G. Wells', pages: 192 });
    expect(titles(await reader.listBooks({ search: 'War & Peace' }))).toEqual(['War & Peace']);
  });

  test('finds a title with plus signs', async () => {
    const reader = await newReader();
    await reader.addBook({ title: 'A Tour of C++', author: 'Bjarne Stroustrup', pages: 320 });
    expect(titles(await reader.listBooks({ search: 'C++' }))).toEqual(['A Tour of C++']);
  });
});

describe('progress', () => {
  test('starts a book at the first page', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    expect(await reader.recordProgress(id, 1)).toMatchObject({ pagesRead: 1, status: 'reading' });
  });

  test('finishes a book at the last page', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    expect((await reader.recordProgress(id, DUNE.pages)).status).toBe('finished');
  });

  test('cannot go past the last page', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await expect(reader.recordProgress(id, DUNE.pages + 1)).rejects.toMatchObject({ code: 'PAST_LAST_PAGE' });
  });

  test('sorts the finished from the rest', async () => {
    const reader = await newReader();
    await reader.recordProgress((await reader.addBook(DUNE)).id, DUNE.pages);
    await reader.recordProgress((await reader.addBook(EMMA)).id, 100);
    expect(titles(await reader.listBooks({ status: 'finished' }))).toEqual(['Dune']);
  });
});
