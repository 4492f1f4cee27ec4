import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join, posix, sep } from 'node:path';
import { frontMatterValue, readFrontMatter } from '../../../markdown/front-matter.ts';
import type { Draft } from '../../../repo/draft.ts';
import { clip, oneLine } from '../../../text/cut.ts';
import { decode } from '../../../text/decode.ts';
import type { Ports } from '../../job.ts';

/** A skill or an agent: standing advice that a team, or the user, has written down. */
export interface Skill {
  kind: 'skill' | 'agent';
  name: string;
  description: string;
  /** From the repository's root, or from `~` for the user's own. */
  path: string;
  body: string;
}

type Found = [path: string, text: string];

const ROOTS = ['.claude', '.agents'];
const SKILL = /^(?:~\/)?\.(?:claude|agents)\/(?:skills\/(?:.+\/)?|[^/]+\/)skill\.md$|\/skills\/[^/]+\.md$/i;
const AGENT = /^(?:~\/)?(?:\.(?:claude|agents)\/agents\/.+|\.agents\/[^/]+)\.md$/i;
const DEEPEST = 4;
const LARGEST_FILE = 2 ** 20;

const isWanted = (path: string): boolean => SKILL.test(path) || AGENT.test(path);

/** The repository's own, then the user's. Of two with one name, the first stands. */
export async function discoverSkills(draft: Draft, { repo, host, scope }: Ports): Promise<Skill[]> {
  const tracked = draft.paths().filter((path) => ROOTS.includes(path.split('/', 1)[0]!) && isWanted(path));
  // Teams often keep these folders out of git, so the terminal reads them from disk.
  const own = host.local ? await onDisk(repo.root, '') : [...(await draft.readAll(tracked))];
  const users = host.local ? await onDisk(host.local.home, '~/') : [];
  const skills = [...own.filter(([path]) => !scope.hidden(path)), ...users].flatMap((file) => skillOf(file) ?? []);
  return skills.filter(({ kind, name }, i) => skills.findIndex((one) => one.kind === kind && one.name === name) === i);
}

function skillOf([path, text]: Found): Skill | undefined {
  const { data, body } = readFrontMatter(text);
  const [name = '', description = ''] = ['name', 'description'].map((key) => {
    const value = frontMatterValue(data, key);
    return typeof value === 'string' ? oneLine(value) : '';
  });
  if (!name && !description) return undefined;
  const fromPath = posix.basename(path.replace(/\/skill\.md$|\.md$/i, ''));
  return { kind: SKILL.test(path) ? 'skill' : 'agent', name: clip(name || fromPath, 80), description, path, body };
}

/** People link their own skills from anywhere. A repository's link must not lead out of it. */
async function onDisk(base: string, prefix: '' | '~/'): Promise<Found[]> {
  const inside = prefix ? '' : `${await realpath(base)}${sep}`;
  const visit = async (path: string, depth: number): Promise<Found[]> => {
    try {
      const real = await realpath(join(base, path));
      const found = await stat(real);
      if (!real.startsWith(inside)) return [];
      if (found.isFile()) {
        const isRead = isWanted(path) && /\.md$/i.test(real) && found.size <= LARGEST_FILE;
        return isRead ? [[prefix + path, decode(await readFile(real))]] : [];
      }
      if (depth === DEEPEST) return [];
      const names = (await readdir(real)).filter((name) => name !== 'node_modules' && name !== '.git').sort();
      return (await Promise.all(names.map((name) => visit(`${path}/${name}`, depth + 1)))).flat();
    } catch {
      // A folder that is missing, or a link that leads nowhere, holds no skill.
      return [];
    }
  };
  const folders = ['.claude/skills', '.claude/agents', '.agents'];
  return (await Promise.all(folders.map((folder) => visit(folder, 0)))).flat();
}
