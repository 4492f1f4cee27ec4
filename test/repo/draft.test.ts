import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Draft } from '../../src/repo/draft.ts';
import { Repo } from '../../src/repo/repo.ts';
import { cleanEnv, scratchRepo } from '../support/scratch.ts';

const PATHS = ['a', 'b c/größe', 'b c/"d"', 'e/f/$(g)', "h'"];

test('a chain of drafts holds exactly its edits, lists them as git does, and leaves no ref', async () => {
  const scratch = scratchRepo({ a: 'start', 'e/f/$(g)': 'start' });
  const repo = await Repo.open(scratch.root, cleanEnv);
  const edit = fc.tuple(fc.constantFrom(...PATHS), fc.option(fc.uint8Array({ maxLength: 20 }), { freq: 2 }));
  const property = fc.asyncProperty(fc.array(fc.array(edit, { maxLength: 4 }), { maxLength: 3 }), async (rounds) => {
    const expected = new Map(['a', 'e/f/$(g)'].map((path) => [path, Buffer.from('start')]));
    let head = scratch.first;
    for (const edits of rounds) {
      const draft = await Draft.open(repo, head);
      for (const [path, bytes] of edits) {
        if (bytes) draft.write(path, expected.set(path, Buffer.from(bytes)).get(path));
        else if (expected.delete(path)) draft.remove(path);
      }
      await repo.changes(head, await draft.tree());
      head = (await draft.commit('A draft')) ?? head;
    }
    const result = await Draft.open(repo, head);
    expect(result.paths()).toEqual(scratch.git('ls-tree', '-rz', '--name-only', head).split('\0').slice(0, -1));
    expect(result.paths()).toEqual([...expected.keys()].sort());
    for (const [path, bytes] of expected) expect(await result.bytes(path)).toEqual(bytes);
  });
  await fc.assert(property, { seed: 5, numRuns: 40 });
  expect(scratch.git('for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');
});

test("git's arguments stay text, its failures come back whole, and a missing object spoils no later read", async () => {
  const large = 'x'.repeat(300_000);
  const scratch = scratchRepo({ large });
  const repo = await Repo.open(scratch.root, cleanEnv);
  const odd = `it's $(touch made) "\n\\ *`;
  expect(await repo.git(['-c', `a.b=${odd}`, 'config', 'a.b'])).toBe(odd);
  expect(await repo.attempt(['show', 'nothing'])).toMatchObject({ code: 128, stderr: expect.stringMatching(/^fatal/) });
  await expect(repo.blobs(['1'.repeat(40)])).rejects.toThrow('cannot read the object');
  expect(await (await Draft.open(repo, scratch.first)).read('large')).toBe(large);
  expect(scratch.exists('made')).toBe(false);
});
