import type { ShelfClient } from '../client/client.ts';

/** The lines of the "Now reading" badge. */
export async function nowReading(client: ShelfClient): Promise<string[]> {
  const books = await client.listBooks({ status: 'reading' });
  if (books.length === 0) return ['Between books'];
  return books.map(({ title, pages, pagesRead }) => `${title}: ${Math.round((100 * pagesRead) / pages)}%`);
}
