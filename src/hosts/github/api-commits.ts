import { isUtf8 } from 'node:buffer';
import type { Change } from '../../repo/repo.ts';
import { reasonOf } from '../../triggers/api.ts';
import type { RefWrite } from '../host.ts';
import type { Client } from './client.ts';
import type { Remote } from './remote.ts';

const SUBMODULE = '160000';
const LARGEST_INLINE_TEXT = 512 * 1024;

interface TreeEntry {
  path: string;
  mode: '100644';
  type: 'blob' | 'commit';
  sha?: string | null;
  content?: string;
}

/** Makes our commits anew through the API. GitHub signs those that name no author, so they show as verified. */
export class ApiCommits {
  /** From our commits to GitHub's. */
  readonly renamed = new Map<string, string>();

  constructor(
    private readonly client: Client,
    private readonly remote: Remote,
    private readonly onFailure: (reason: string) => void,
  ) {}

  /** Gives nothing where the API refuses: a plain push then keeps the work, or says why it cannot. */
  async write(ref: string, commit: string, own: readonly string[]): Promise<RefWrite | undefined> {
    try {
      const before = await this.remote.fetch(ref);
      for (const oid of own) if (!this.renamed.has(oid)) this.renamed.set(oid, await this.#recreate(oid));
      const sha = this.#nameOf(commit);
      const refusal = await this.#move(ref, sha, before).then(() => undefined, reasonOf);
      const after = await this.remote.fetch(ref);
      if (!refusal || after === sha) return { kind: 'written', commit: sha, renamed: this.renamed };
      if (after !== before || /fast.forward/i.test(refusal)) return { kind: 'raced' };
      throw new Error(refusal);
    } catch (error) {
      for (const oid of own) this.renamed.delete(oid);
      this.onFailure(reasonOf(error));
      return undefined;
    }
  }

  #nameOf(commit: string): string {
    return this.renamed.get(commit) ?? commit;
  }

  async #move(ref: string, sha: string, before: string | undefined): Promise<void> {
    const { request, owner, repo } = this.client;
    if (!before) return void (await request('POST /repos/{owner}/{repo}/git/refs', { owner, repo, ref, sha }));
    const name = ref.slice('refs/'.length);
    await request('PATCH /repos/{owner}/{repo}/git/refs/{ref}', { owner, repo, ref: name, sha, force: false });
  }

  async #recreate(commit: string): Promise<string> {
    const { request, owner, repo } = this.client;
    const shown = await this.remote.repo.git(['log', '-1', '--no-show-signature', '--format=%T%x00%P%x00%B', commit]);
    const [tree = '', parentList = '', message = ''] = shown.split('\0');
    const parents = parentList.split(' ').filter(Boolean);
    await this.#upload(tree, parents[0]);
    const fields = { message, tree, parents: parents.map((parent) => this.#nameOf(parent)) };
    return (await request('POST /repos/{owner}/{repo}/git/commits', { owner, repo, ...fields })).data.sha;
  }

  async #upload(tree: string, parent: string | undefined): Promise<void> {
    const { request, owner, repo } = this.client;
    const local = this.remote.repo;
    const base = parent && (await local.treeOf(parent));
    if (base === tree) return;
    const changes = await local.changes(base ?? (await local.git(['mktree'], { input: '' })), tree);
    const entries: TreeEntry[] = [];
    for (const change of changes) entries.push(await this.#entryOf(change));
    const { data } = await request('POST /repos/{owner}/{repo}/git/trees', {
      owner,
      repo,
      base_tree: base,
      tree: entries,
    });
    // A tree's id is a hash of its content, so this proves that GitHub holds exactly what was judged.
    if (data.sha !== tree) throw new Error('GitHub built another tree than the one that was sent');
  }

  /** Text rides along in the tree's request, since a request for each file would soon meet the rate limit. */
  async #entryOf({ path, before, after }: Change): Promise<TreeEntry> {
    const { request, owner, repo } = this.client;
    const mode = (after ?? before)?.mode;
    const entry = { path, mode, type: mode === SUBMODULE ? 'commit' : 'blob' } as TreeEntry;
    if (!after || mode === SUBMODULE) return { ...entry, sha: after?.oid ?? null };
    const [bytes = Buffer.alloc(0)] = await this.remote.repo.blobs([after.oid]);
    const isText = bytes.length > 0 && bytes.length <= LARGEST_INLINE_TEXT && isUtf8(bytes) && !bytes.includes(0);
    if (isText) return { ...entry, content: bytes.toString() };
    const blob = { content: bytes.toString('base64'), encoding: 'base64' };
    const { data } = await request('POST /repos/{owner}/{repo}/git/blobs', { owner, repo, ...blob });
    return { ...entry, sha: data.sha };
  }
}
