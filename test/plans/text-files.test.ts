import { expect, test } from 'vitest';
import { editText } from '../../src/plans/text-files.ts';
import { Draft } from '../../src/repo/draft.ts';
import { Repo } from '../../src/repo/repo.ts';
import { cleanEnv, scratchRepo } from '../support/scratch.ts';

const bytes = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['Windows-1252', bytes('a \x97 caf\xe9'), bytes('a \x97 caf\xe9 \x97')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('café '), bytes('\xff')]), Buffer.from('café \ufffd —')],
])('an edit keeps a file in %s', async (_, before, after) => {
  const { root, first } = scratchRepo({ 'a.md': before });
  const draft = await Draft.open(await Repo.open(root, cleanEnv), first);
  await editText(draft, 'a.md', (text) => `${text} —`);
  expect(await draft.bytes('a.md')).toEqual(after);
});
