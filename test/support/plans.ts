// Seeds and reads the plans branch of a scratch repository, without touching its working tree.
import { execFileSync } from 'node:child_process';
import { cleanEnv } from './scratch.ts';

type Files = Record<string, string | Uint8Array | null>;

/** Commits `files` to the plans branch, if any are given, and gives ways to read and change it. `null` removes a file. */
export function plansBranch({ root }: { root: string }, files?: Files, branch = 'plans') {
  const ref = `refs/heads/${branch}`;
  const git = (args: string[], input?: Buffer) =>
    execFileSync('git', args, { cwd: root, env: cleanEnv, input, stdio: 'pipe', maxBuffer: 2 ** 28 });
  const head = () => git(['for-each-ref', '--format=%(objectname)', ref]).toString().trim() || undefined;
  const data = (content: string | Uint8Array) => [`data ${Buffer.byteLength(content)}\n`, content, '\n'];

  const commit = (some: Files, message = 'Edit plans by hand') => {
    const parent = head();
    const stream = [
      `commit ${ref}\ncommitter Test <test@example.com> 1700000000 +0000\n`,
      ...data(message),
      parent ? `from ${parent}\n` : '',
      ...Object.entries(some).flatMap(([path, content]) =>
        content === null ? [`D ${path}\n`] : [`M 100644 inline ${path}\n`, ...data(content)],
      ),
    ];
    git(['fast-import', '--quiet'], Buffer.concat(stream.map((part) => Buffer.from(part))));
    return head();
  };
  if (files) commit(files);

  const bytes = (path: string) => git(['cat-file', 'blob', `${ref}:${path}`]);
  return {
    commit,
    /** Undefined until the branch exists. */
    head,
    bytes,
    read: (path: string) => bytes(path).toString(),
    paths: () => git(['ls-tree', '-r', '-z', '--name-only', ref]).toString().split('\0').filter(Boolean),
    /** Commit subjects, newest first. */
    log: () => git(['log', '--format=%s', ref, '--']).toString().trimEnd().split('\n'),
  };
}

const index = (column: string, rows: string[]) =>
  [`| Date | ${column} | Status | Priority | Description |`, `|${' --- |'.repeat(5)}`, ...rows, ''].join('\n');

/** INDEX.md, from rows of folder (`released/billing`), status and description. */
export const sliceIndex = (...rows: [folder: string, status: string, description: string][]) =>
  index(
    'Feature',
    rows.map(
      ([at, status, text]) => `| 2026-01-05 | [${at.split('/')[1]}](${at}/plan.md) | ${status} | P2 | ${text} |`,
    ),
  );

/** sessions/INDEX.md, from rows of name, status and description. */
export const sessionIndex = (...rows: [name: string, status: string, description: string][]) =>
  index(
    'Plan',
    rows.map(([name, status, text]) => `| 2026-01-05 | [${name}](${name}.md) | ${status} | P2 | ${text} |`),
  );
