// A store's own layout and spellings, which a new learning follows.
import { posix } from 'node:path';
import { nameKey, safeName } from '../../plans/names.ts';
import { fieldText, type Learning } from '../learning.ts';
import { followsSchema, PROBLEM_TYPES, type ProblemType } from '../schema.ts';
import type { LearningContent } from './content.ts';

const SPELT_FIELDS = ['module', 'component', 'root_cause'] as const;
const MOST_SHOWN = 25;
const LONGEST_SPELLING = 50;

function folderOfType(type: ProblemType): string {
  return type === 'developer_experience' ? 'developer-experience' : `${type.replaceAll('_', '-')}s`;
}

function commonestFirst(values: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

export class Habits {
  readonly #learnings: readonly Learning[];
  /** Relative to the store, which is itself `.`. */
  readonly #folders: readonly string[];
  readonly #hasOwnLayout: boolean;

  constructor(
    store: readonly Learning[],
    private readonly storeFolder: string,
  ) {
    this.#learnings = store.filter(({ path }) => followsSchema(path) && !/\/(?:patterns|_archived)\//.test(path));
    const folders = this.#learnings.map((learning) => this.#folderOf(learning));
    const usual = PROBLEM_TYPES.map(folderOfType);
    this.#folders = commonestFirst(folders);
    this.#hasOwnLayout = folders.filter((folder) => usual.includes(folder)).length < folders.length / 2;
  }

  /** For a prompt. */
  describe(): string {
    const spellings = SPELT_FIELDS.map((field): [string, readonly string[]] => [field, this.#spellings(field)]);
    return [...spellings, ['folder', this.#hasOwnLayout ? this.#folders : []] as const]
      .filter(([, values]) => values.length > 0)
      .map(([field, values]) => `${field}: ${values.slice(0, MOST_SHOWN).join(' | ')}`)
      .join('\n');
  }

  /** `Background Job` becomes `background_job` where the store says that. */
  respell<Content extends LearningContent>(content: Content): Content {
    const key = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
    const respelt = SPELT_FIELDS.map((field) => {
      const given = content[field];
      return [field, this.#spellings(field).find((known) => given && key(known) === key(given)) ?? given] as const;
    });
    return { ...content, ...Object.fromEntries(respelt) };
  }

  /** A path for a new learning that `isTaken` allows. The folder that a worker asks for counts only in an own layout. */
  pathFor(content: LearningContent, asked: string, isTaken: (path: string) => boolean): string {
    const folder = this.#folderFor(content.problem_type, asked);
    const name = safeName(nameKey(content.title) || 'learning');
    for (let copy = 1; ; copy += 1) {
      const path = posix.join(this.storeFolder, folder, copy === 1 ? `${name}.md` : `${name}-${copy}.md`);
      if (!isTaken(path)) return path;
    }
  }

  #folderFor(type: ProblemType, asked: string): string {
    const usual = folderOfType(type);
    if (!this.#hasOwnLayout || this.#folders.includes(usual)) return usual;
    const alike = this.#learnings.filter((learning) => fieldText(learning, 'problem_type') === type);
    const [folderOfAlike] = commonestFirst(alike.map((learning) => this.#folderOf(learning)));
    if (this.#folders.includes(asked)) return asked;
    if (this.#folders.length === 1 && this.#folders[0] === '.') return '.';
    return folderOfAlike ?? (nameKey(asked) ? safeName(asked) : usual);
  }

  #folderOf({ path }: Learning): string {
    return posix.dirname(path.slice(this.storeFolder.length + 1));
  }

  #spellings(field: string): string[] {
    const values = this.#learnings.map((learning) => fieldText(learning, field));
    return commonestFirst(values.filter((value) => value && value.length <= LONGEST_SPELLING));
  }
}
