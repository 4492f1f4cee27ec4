import { describe, expect, test } from 'vitest';
import { DUNE, useServer } from './server.ts';

const { newReader } = useServer();

describe('notes', () => {
  test('come back in page order', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await reader.addNote(id, { page: 200, text: 'The worms!' });
    await reader.addNote(id, { page: 8, text: 'The box.' });
    expect((await reader.listNotes(id)).map((note) => note.text)).toEqual(['The box.', 'The worms!']);
  });

  test('need a page that the book has', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await expect(reader.addNote(id, { page: 999, text: 'Hm.' })).rejects.toMatchObject({ code: 'PAST_LAST_PAGE' });
  });

  test('are closed to other readers', async () => {
    const [owner, other] = [await newReader(), await newReader()];
    const { id } = await owner.addBook(DUNE);
    await expect(other.listNotes(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(other.addNote(id, { page: 1, text: 'Mine.' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('go with their book', async () => {
    const reader = await newReader();
    const { id } = await reader.addBook(DUNE);
    await reader.addNote(id, { page: 8, text: 'The box.' });
    await reader.removeBook(id);
    await expect(reader.listNotes(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });
});
