import { describe, expect, test } from 'vitest';
import { shelfScreen } from '../web/screens.ts';
import { nowReading } from '../widget/now-reading.ts';
import { DUNE, useServer } from './server.ts';

const { newReader } = useServer();

describe('the shelf screen', () => {
  test('shows a title as text', async () => {
    const reader = await newReader();
    await reader.addBook({ ...DUNE, title: '<b>Dune</b>' });
    expect(String(await shelfScreen(reader))).toContain('<cite>&lt;b&gt;Dune&lt;/b&gt;</cite>');
  });
});

describe('the widget', () => {
  test('shows how far the reader is', async () => {
    const reader = await newReader();
    await reader.recordProgress((await reader.addBook(DUNE)).id, 206);
    expect(await nowReading(reader)).toEqual(['Dune: 50%']);
  });

  test('stays under 100% while a page is left', async () => {
    const reader = await newReader();
    await reader.recordProgress((await reader.addBook(DUNE)).id, DUNE.pages - 1);
    expect(await nowReading(reader)).toEqual(['Dune: 99%']);
  });
});
