import { clipMiddle } from '../text/cut.ts';
import type { Repo } from './repo.ts';
import type { Scope } from './scope.ts';

const MOST_FILES = 200;
const SMALLEST_SHARE = 1500;
const NOISE = /(?:^|\/)(?:package-lock\.json|pnpm-lock\.yaml|go\.sum)$|\.(?:lock|lockb|snap|map|min\.js)$/;

/**
 * What changed between two commits, for a prompt. Hidden files are left out, and lock files and binary files are only
 * listed. Where the diff is over `limit`, each file gets a share, so that one large file cannot crowd out the rest.
 */
export async function visibleDiff(
  { repo, scope }: { repo: Repo; scope: Scope },
  range: { from: string; to: string },
  limit: number,
): Promise<{ paths: string[]; diff: string }> {
  const paths = (await repo.changes(range.from, range.to)).map(({ path }) => path).filter((p) => !scope.hidden(p));
  const shown = paths.filter((path) => !NOISE.test(path)).slice(0, MOST_FILES);
  const whole = shown.length > 0 ? await repo.diff(range.from, range.to, shown) : '';
  const files = whole.split(/^(?=diff --git )/m).filter((file) => !file.includes('\0'));
  const share = whole.length > limit ? Math.max(SMALLEST_SHARE, Math.floor(limit / files.length)) : limit;
  return { paths, diff: clipMiddle(files.map((file) => clipMiddle(file, share)).join(''), limit) };
}
