import { InputError, OutsideError } from '../errors.ts';
import { defuseReferences, printable } from '../text/defuse.ts';
import { type Environment, fields, gitEnvironment, type GitOptions, type GitResult, spawnGit } from './git.ts';
import { QuickGit } from './quick-git.ts';
import { Recent } from './recent.ts';

export interface Entry {
  mode: string;
  oid: string;
}

/** One path that differs between two trees. A rename is a delete and an add. */
export interface Change {
  path: string;
  before?: Entry;
  after?: Entry;
}

export const isRegularFile = (entry: Entry | undefined): entry is Entry => entry?.mode.startsWith('100') ?? false;

const LISTINGS_KEPT = 3;
const CHANGES_KEPT = 8;
const OLDEST_GIT = [2, 38] as const;

/** A git repository, through plumbing. Nothing here touches the working tree, the index or a branch. */
export class Repo {
  readonly #listings = new Recent<Promise<ReadonlyMap<string, Entry>>>(LISTINGS_KEPT);
  readonly #changes = new Recent<Promise<readonly Change[]>>(CHANGES_KEPT);
  readonly #git: QuickGit;
  #identity: Promise<Environment> | undefined;

  private constructor(
    readonly root: string,
    /** This working tree's git folder. */
    readonly gitDir: string,
    /** The git folder that all its working trees share. */
    readonly commonDir: string,
    env: Environment,
  ) {
    this.#git = new QuickGit(root, env);
  }

  static async open(cwd: string, environment: Environment): Promise<Repo> {
    const env = gitEnvironment(environment);
    const where = ['rev-parse', '--path-format=absolute', '--show-toplevel', '--git-dir', '--git-common-dir'];
    const [version, found] = await Promise.all([spawnGit(cwd, ['version'], { env }), spawnGit(cwd, where, { env })]);
    const [major = 0, minor = 0] = version.stdout.toString().match(/\d+/g)?.map(Number) ?? [];
    if ((major - OLDEST_GIT[0] || minor - OLDEST_GIT[1]) < 0) {
      throw new OutsideError(`Git ${major}.${minor} is too old. Install git ${OLDEST_GIT.join('.')} or later.`);
    }
    const [root, gitDir, commonDir] = found.stdout.toString().split('\n');
    if (found.code !== 0 || !root || !gitDir || !commonDir) {
      throw new InputError(`Run Slicewright inside a git repository's working tree. Git says: ${found.stderr}`);
    }
    return new Repo(root, gitDir, commonDir, env);
  }

  /** Runs git and leaves its exit status to the caller. */
  attempt(args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
    return this.#git.run(args, options);
  }

  /** Runs git and gives its output, less the last line break. */
  async git(args: readonly string[], options: GitOptions = {}): Promise<string> {
    const { code, stdout, stderr } = await this.attempt(args, options);
    if (code !== 0) throw new OutsideError(`git ${args[0]} failed: ${stderr}`);
    return stdout.toString().replace(/\n$/, '');
  }

  async resolve(revision: string): Promise<string | undefined> {
    const { code, stdout } = await this.attempt(['rev-parse', '-q', '--verify', '--end-of-options', revision]);
    return code === 0 ? stdout.toString().trim() : undefined;
  }

  async treeOf(commit: string): Promise<string> {
    return (await this.#git.read([`${commit}^{tree}`]))[0]!.oid;
  }

  async currentBranch(): Promise<string | undefined> {
    const { code, stdout } = await this.attempt(['symbolic-ref', '-q', 'HEAD']);
    return code === 0 ? stdout.toString().trim().slice('refs/heads/'.length) : undefined;
  }

  /** The folder of the working tree that has a branch checked out. One that has been deleted does not count. */
  async worktreeOf(ref: string): Promise<string | undefined> {
    const entries = (await this.git(['worktree', 'list', '--porcelain', '-z']))
      .split('\0\0')
      .map((one) => one.split('\0'));
    const found = entries.find((lines) => lines.includes(`branch ${ref}`) && !lines.at(-1)?.startsWith('prunable'));
    return found?.[0]?.slice('worktree '.length);
  }

  async isAncestor(ancestor: string, commit: string): Promise<boolean> {
    return (await this.attempt(['merge-base', '--is-ancestor', ancestor, commit])).code === 0;
  }

  /** Every file of a commit or tree, by path. */
  async files(oid: string): Promise<ReadonlyMap<string, Entry>> {
    const tree = await this.treeOf(oid);
    return this.#listings.get(tree, async () => (await this.#derive(tree)) ?? this.#list(tree));
  }

  /** A listing from that of a tree which it was lately compared with. A new path would be out of order. */
  async #derive(tree: string): Promise<ReadonlyMap<string, Entry> | undefined> {
    const known = this.#listings.entries().find(([other]) => this.#changes.has(`${other} ${tree}`));
    if (!known) return undefined;
    const changes = await this.changes(known[0], tree);
    if (changes.some(({ before }) => !before)) return undefined;
    const files = new Map(await known[1]);
    for (const { path, after } of changes) {
      if (after) files.set(path, after);
      else files.delete(path);
    }
    return files;
  }

  async #list(oid: string): Promise<ReadonlyMap<string, Entry>> {
    const files = new Map<string, Entry>();
    for (const line of fields(await this.git(['ls-tree', '-r', '-z', oid]))) {
      const tab = line.indexOf('\t');
      files.set(line.slice(tab + 1), { mode: line.slice(0, 6), oid: line.slice(line.indexOf(' ', 7) + 1, tab) });
    }
    return files;
  }

  async blobs(oids: readonly string[]): Promise<Buffer[]> {
    return (await this.#git.read(oids)).map(({ bytes }) => bytes);
  }

  /** Text as `git add` would store it at a path, whose attributes may ask for other line ends. */
  async asStored(path: string, text: string): Promise<Buffer> {
    const oid = await this.git(['-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${path}`], {
      input: text,
    });
    return (await this.blobs([oid]))[0]!;
  }

  /** What differs between two commits or trees. */
  async changes(from: string, to: string): Promise<readonly Change[]> {
    const trees = await Promise.all([this.treeOf(from), this.treeOf(to)]);
    return trees[0] === trees[1] ? [] : this.#changes.get(trees.join(' '), () => this.#compare(...trees));
  }

  async #compare(from: string, to: string): Promise<Change[]> {
    const raw = fields(await this.git(['diff-tree', '-r', '-z', '--no-renames', from, to]));
    const entry = (mode = '', oid = ''): Entry | undefined => (mode === '000000' ? undefined : { mode, oid });
    return Array.from({ length: raw.length / 2 }, (_, i) => {
      const [oldMode, newMode, oldOid, newOid] = raw[2 * i]!.slice(1).split(' ');
      return { path: raw[2 * i + 1]!, before: entry(oldMode, oldOid), after: entry(newMode, newOid) };
    });
  }

  /** A unified diff, of all paths or only the given ones. No attribute can hide a file's text from it. */
  diff(from: string, to: string, paths: readonly string[] = [], context = 3): Promise<string> {
    const args = ['diff-tree', '-p', '--text', '--no-renames', `-U${context}`, from, to, '--', ...paths];
    return this.git(args, { env: { GIT_LITERAL_PATHSPECS: '1' } });
  }

  /** The three-way merge of two commits as a tree, or nothing where they conflict. */
  async merge(ours: string, theirs: string): Promise<string | undefined> {
    const { code, stdout, stderr } = await this.attempt(['merge-tree', '--write-tree', '--no-messages', ours, theirs]);
    if (code > 1) throw new OutsideError(`git merge-tree failed: ${stderr}`);
    return code === 0 ? stdout.toString().trim() : undefined;
  }

  /** Makes a commit and moves no ref. The message can ping nobody and close no issue. */
  async commit(tree: string, parents: readonly string[], message: string): Promise<string> {
    const input = `${defuseReferences(printable(message)).trim()}\n`;
    const env = await (this.#identity ??= this.#findIdentity());
    return this.git(['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])], { input, env });
  }

  /** The user's own identity where git has one. */
  async #findIdentity(): Promise<Environment> {
    const ask = (role: string): Promise<GitResult> => this.attempt(['-c', 'user.useConfigOnly=true', 'var', role]);
    const known = await Promise.all([ask('GIT_AUTHOR_IDENT'), ask('GIT_COMMITTER_IDENT')]);
    if (known.every(({ code }) => code === 0)) return {};
    const [name, email] = ['Slicewright', 'slicewright@noreply.invalid'];
    return { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email };
  }
}
