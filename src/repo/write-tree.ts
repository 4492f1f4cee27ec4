import type { Entry, Repo } from './repo.ts';

/** What a path becomes: a stored object, new bytes, or nothing. */
export type Edit = Entry | { mode: string; bytes: Buffer } | undefined;

/** fast-import needs a branch to build on. Resetting it at the end means that it is never written. */
const BRANCH = 'refs/slicewright/unwritten';

/** The tree of a commit with some edits. It takes one git and no index, so its cost does not grow with the repository. */
export async function writeTree(repo: Repo, base: string | undefined, edits: [string, Edit][]): Promise<string> {
  const start = `commit ${BRANCH}\ncommitter Slicewright <> 0 +0000\ndata 0\n${base ? `from ${base}\n` : ''}`;
  // Removals go first, since a file may give way to a folder of its name.
  const removals = edits.flatMap(([path, edit]) => (edit ? [] : `D ${quoted(path)}\n`));
  const writes = edits.flatMap(([path, edit]) => {
    if (!edit) return [];
    if ('oid' in edit) return `M ${edit.mode} ${edit.oid} ${quoted(path)}\n`;
    return [`M ${edit.mode} inline ${quoted(path)}\ndata ${edit.bytes.length}\n`, edit.bytes, '\n'];
  });
  const script = [start, ...removals, ...writes, `ls ""\n\nreset ${BRANCH}\n`];
  const input = Buffer.concat(script.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
  const listed = await repo.git(['fast-import', '--quiet'], { input });
  return /^040000 tree (\w+)/.exec(listed)?.[1] ?? repo.git(['mktree']);
}

function quoted(path: string): string {
  return `"${path.replace(/["\\\n]/g, (c) => (c === '\n' ? '\\n' : `\\${c}`))}"`;
}
