import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FIX, fix, mathRepo, steps, write } from '../../support/fixing.ts';
import { call } from '../../support/model.ts';
import { scratchFolder } from '../../support/scratch.ts';

const remove = (path: string) => call('delete_file', { path });

test('works from a subfolder of a linked worktree on a detached head', async () => {
  const repo = mathRepo();
  const linked = join(scratchFolder(), 'linked');
  repo.git('worktree', 'add', '--detach', linked);
  const { json } = await fix({ root: join(linked, 'src') }, steps([FIX]));
  expect(repo.git('-C', linked, 'rev-parse', 'HEAD')).toBe(json.fixed[0].commit);
  expect([repo.git('-C', linked, 'status', '--porcelain'), repo.git('rev-parse', 'main')]).toEqual(['', repo.first]);
});

test("a new file's line ends are stored as its attributes ask", async () => {
  const repo = mathRepo({ '.gitattributes': '*.bat text eol=crlf\n' });
  const { code } = await fix(repo, steps([FIX, write('go.bat', 'a\r\nb\r\n'), write('raw.csv', 'a\r\nb\r\n')]));
  expect([code, repo.git('show', 'HEAD:go.bat'), repo.git('show', 'HEAD:raw.csv')]).toEqual([0, 'a\nb', 'a\r\nb\r']);
  expect([repo.read('go.bat'), repo.git('status', '--porcelain')]).toEqual(['a\r\nb\r\n', '']);
});

test('a draft comes off the disk although a filter makes its file look changed', async () => {
  const repo = mathRepo({ '.gitattributes': '*.dat filter=upper\n' });
  repo.git('config', 'filter.upper.clean', 'tr a-z A-Z');
  const { json } = await fix(repo, steps([write('new.dat', 'lower\n')]));
  expect(json.parked[0]?.reason).toContain('rule "no-progress"');
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('a committed report is fresh when the suite writes the same bytes at once', async () => {
  const failing = 'not ok 1 - adds\n1..1\n';
  const command = "if grep -q 'a + b' src/math.js; then echo ok 1 - adds; else echo not ok 1 - adds; fi > last.tap";
  const suite = { command: `${command}; echo 1..1 >> last.tap`, report: 'last.tap' };
  const repo = mathRepo({ 'last.tap': failing }, { suite });
  const { json } = await fix(repo, steps([write('src/other.js', ''), call('run_tests')], [FIX]));
  expect(json).toMatchObject({ stopReason: 'green', suiteRuns: 3 });
  expect(repo.read('last.tap')).toBe(failing);
});

test('a file does not take the place of a folder that holds an ignored one', async () => {
  const repo = mathRepo({ 'lib/old.js': '' });
  repo.write({ 'lib/.env': 'mine' });
  const { json } = await fix(repo, steps([FIX, remove('lib/old.js'), write('lib', '')]));
  expect(json.parked[0]?.reason).toContain('rule "uncommitted"');
  expect([repo.read('lib/.env'), repo.git('status', '--porcelain')]).toEqual(['mine', '']);
});

test("a submodule cannot be removed, so the user's work in it stays", async () => {
  const repo = mathRepo();
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', mathRepo().root, 'lib');
  repo.commit();
  repo.write({ 'lib/mine.txt': 'mine' });
  const { json, heard } = await fix(repo, steps([FIX, remove('lib')]));
  expect(heard[1]).toContain('lib is a submodule');
  expect([json.fixed[0].files, repo.read('lib/mine.txt')]).toEqual([['src/math.js'], 'mine']);
});
