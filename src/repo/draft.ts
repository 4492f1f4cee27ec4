import { InputError } from '../errors.ts';
import { cleanPath } from './paths.ts';
import { type Entry, isRegularFile, type Repo } from './repo.ts';
import { type Edit, writeTree } from './write-tree.ts';

const SUBMODULE = '160000';
const fold = (path: string): string => path.normalize().toLowerCase();

/** A git tree being edited: a base commit and the changes to it. It is never on disk, so dropping it is free. */
export class Draft {
  readonly #edits = new Map<string, Edit>();
  #tree: Promise<string> | undefined;
  #taken: Map<string, string> | undefined;

  private constructor(
    readonly repo: Repo,
    /** Absent for the first commit of an orphan branch. */
    readonly base: string | undefined,
    private readonly baseFiles: ReadonlyMap<string, Entry>,
  ) {}

  /** `base` is a commit id. A draft that nobody edits is also the way to read a commit. */
  static async open(repo: Repo, base: string | undefined): Promise<Draft> {
    return new Draft(repo, base, base ? await repo.files(base) : new Map());
  }

  paths(): string[] {
    if (this.#edits.size === 0) return [...this.baseFiles.keys()];
    const all = new Set([...this.baseFiles.keys(), ...this.#edits.keys()]);
    return [...all].filter((path) => this.has(path)).sort();
  }

  has(path: string): boolean {
    return this.#entry(path) !== undefined;
  }

  hadAtBase(path: string): boolean {
    return this.baseFiles.has(path);
  }

  /** Git's mode: 100644, 100755, 120000 for a symbolic link, 160000 for a submodule. */
  mode(path: string): string | undefined {
    return this.#entry(path)?.mode;
  }

  /** The paths that were written, moved or removed, even where that changed nothing. */
  touched(): string[] {
    return [...this.#edits.keys()];
  }

  /** A regular file's bytes. Links are never followed. */
  async bytes(path: string): Promise<Buffer | undefined> {
    return (await this.#load([path])).get(path);
  }

  /** A regular file as UTF-8, with its byte-order mark and line ends as they are. */
  async read(path: string): Promise<string | undefined> {
    return (await this.bytes(path))?.toString();
  }

  /** Like `read`, for many files at the cost of one. Missing files are left out. */
  async readAll(paths: readonly string[]): Promise<Map<string, string>> {
    return new Map([...(await this.#load(paths))].map(([path, bytes]) => [path, bytes.toString()]));
  }

  /** Writes a regular file, keeping its mode. */
  write(given: string, content: string | Uint8Array): void {
    const path = cleanPath(given);
    const mode = this.mode(path) ?? '100644';
    if (!mode.startsWith('100')) throw new InputError(`${path} is a link or a submodule, and cannot be written.`);
    this.#set(path, { mode, bytes: Buffer.from(content) });
  }

  remove(path: string): void {
    if (!this.has(path)) throw new InputError(`There is no file ${path}.`);
    if (this.mode(path) === SUBMODULE) throw new InputError(`${path} is a submodule, and cannot be removed.`);
    this.#set(path, undefined);
  }

  move(from: string, given: string): void {
    const [entry, to] = [this.#entry(from), cleanPath(given)];
    if (!entry) throw new InputError(`There is no file ${from}.`);
    if (this.has(to)) throw new InputError(`${from} cannot move to ${to}, which exists.`);
    this.#set(to, entry);
    this.#set(from, undefined);
  }

  tree(): Promise<string> {
    const { repo, base } = this;
    return (this.#tree ??=
      base && this.#edits.size === 0 ? repo.treeOf(base) : writeTree(repo, base, [...this.#edits]));
  }

  /** A commit of this draft on its base, or nothing when it changes nothing. No ref moves. */
  async commit(message: string): Promise<string | undefined> {
    const tree = await this.tree();
    const unchanged = this.base ? tree === (await this.repo.treeOf(this.base)) : this.paths().length === 0;
    return unchanged ? undefined : this.repo.commit(tree, this.base ? [this.base] : [], message);
  }

  #entry(path: string): Edit {
    return this.#edits.has(path) ? this.#edits.get(path) : this.baseFiles.get(path);
  }

  #set(path: string, edit: Edit): void {
    if (edit && !this.has(path)) this.#claim(path);
    this.#edits.set(path, edit);
    this.#tree = undefined;
  }

  /** A new path may not stand where a file or folder does, on a file system that ignores letter case either. */
  #claim(path: string): void {
    const taken = (this.#taken ??= new Map<string, string>());
    const note = (file: string): void => {
      for (let end = file.length; end > 0; end = file.lastIndexOf('/', end - 1)) {
        const key = fold(file.slice(0, end));
        if (end < file.length && taken.has(key)) break;
        taken.set(key, file.slice(0, end));
      }
    };
    if (taken.size === 0) this.paths().forEach(note);
    const holdsFiles = (folder: string): boolean => this.paths().some((other) => other.startsWith(`${folder}/`));
    const same = taken.get(fold(path));
    if (same !== undefined && (this.has(same) || holdsFiles(same))) {
      throw new InputError(`${path} clashes with ${same}, which exists. Use that name, or one that differs more.`);
    }
    for (let end = path.indexOf('/'); end > 0; end = path.indexOf('/', end + 1)) {
      const parent = taken.get(fold(path.slice(0, end)));
      if (parent !== undefined && this.has(parent)) throw new InputError(`${parent} is not a folder.`);
    }
    note(path);
  }

  async #load(paths: readonly string[]): Promise<Map<string, Buffer>> {
    const found = paths.flatMap((path) => {
      const entry = this.#entry(path);
      return entry && isRegularFile(entry as Entry) ? [{ path, entry }] : [];
    });
    const stored = await this.repo.blobs(found.flatMap(({ entry }) => ('bytes' in entry ? [] : [entry.oid])));
    let next = 0;
    return new Map(found.map(({ path, entry }) => [path, 'bytes' in entry ? entry.bytes : stored[next++]!]));
  }
}
