// Carries out what the investigators advise, on one draft. Each action is whole or not begun, so a run can stop between any two.
import { isOffLimits } from '../../learnings/destination.ts';
import { isStale, readLearning } from '../../learnings/learning.ts';
import { deadReferences } from '../../learnings/references.ts';
import { isSupportFile } from '../../learnings/schema.ts';
import { isMarkdown } from '../../learnings/store.ts';
import { NOT_STALE, yamlText } from '../../learnings/write/render.ts';
import { readFrontMatter, setFrontMatter } from '../../markdown/front-matter.ts';
import { day } from '../../plans/layout.ts';
import { editText, readText } from '../../plans/text-files.ts';
import type { Quotation } from '../../repo/quotation.ts';
import { clip } from '../../text/cut.ts';
import type { Ports } from '../job.ts';
import { citersOf, repoint, withoutIndexEntries } from './citations.ts';
import { applyRenames } from './edits.ts';
import type { Advice, Investigation, Scene } from './investigate.ts';
import { writeMerged, writeSuccessor } from './rewrite.ts';

export interface Outcome {
  path: string;
  action: Advice['action'] | 'stale';
  reason: string;
  evidence: Quotation[];
  into?: string;
}

const LONGEST_STALE_REASON = 400;

export class Actions {
  readonly outcomes: Outcome[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly ports: Ports,
  ) {}

  keep(one: Investigation): void {
    this.#record(one, { action: 'keep' });
  }

  /** One that is already stale keeps its first date and reason, so that a monthly run does not churn. */
  async markStale(one: Investigation, doubt: string): Promise<void> {
    const { path } = one.learning;
    const reason = `${doubt} ${one.advice.reason}`;
    const marks = {
      status: 'stale',
      stale_reason: yamlText(clip(reason, LONGEST_STALE_REASON)),
      stale_date: day(this.ports.now()),
    };
    await editText(this.scene.draft, path, (text) =>
      isStale(readLearning(path, text)) ? text : setFrontMatter(text, marks),
    );
    this.#record(one, { action: 'stale', reason });
  }

  async update(one: Investigation): Promise<void> {
    const { path } = one.learning;
    const text = applyRenames(one.learning.text, one.advice.edits);
    const isMended =
      readFrontMatter(text).data.status === 'stale' && deadReferences({ path, text }, this.scene.known).length === 0;
    await editText(this.scene.draft, path, () => (isMended ? setFrontMatter(text, NOT_STALE) : text));
    this.#record(one, { action: 'update' });
  }

  async replace(one: Investigation): Promise<void> {
    const written = await writeSuccessor(one.learning, one.advice, this.scene, this.ports);
    if (!written.ok) return this.markStale(one, `It misleads, and no successor could be written: ${written.detail}.`);
    this.scene.draft.write(written.file.path, written.file.text);
    this.#record(one, { action: 'replace' });
  }

  async consolidate(one: Investigation): Promise<void> {
    const { draft } = this.scene;
    const [from, to] = [one.learning.path, this.#homeOf(one.advice.into)];
    // Two that each name the other: the first has been merged into this one.
    if (to === from) return this.keep(one);
    const citers = [...(await citersOf(draft, from)).keys()];
    const fixed = [to, ...citers].find((file) => !this.#mayEdit(file));
    if (fixed) return this.markStale(one, `It repeats ${to}, but merging them would change ${fixed}.`);

    const written = await writeMerged(
      await this.#current(to),
      await this.#current(from),
      one.advice,
      this.scene,
      this.ports,
    );
    if (!written.ok) return this.markStale(one, `It repeats ${to}, and the merge failed: ${written.detail}.`);
    draft.write(to, written.file.text);
    for (const file of new Set([to, ...citers])) {
      await editText(draft, file, (text) => repoint(draft, file, text, { from, to }));
    }
    draft.remove(from);
    this.#record(one, { action: 'consolidate', into: to });
  }

  /** Comes last, when no other action can add a citation. One that stays saves all that it cites in turn. */
  async deleteUncited(all: readonly Investigation[]): Promise<void> {
    const doomed = new Map(all.map((one) => [one.learning.path, one]));
    for (let before = Infinity; doomed.size < before;) {
      before = doomed.size;
      for (const [path, one] of doomed) {
        const need = await this.#needFor(path, doomed);
        if (!need) continue;
        doomed.delete(path);
        await this.markStale(one, `It is obsolete, but ${need}.`);
      }
    }
    const { draft } = this.scene;
    for (const [path, one] of doomed) {
      for (const file of (await citersOf(draft, path)).keys()) {
        if (!doomed.has(file))
          await editText(draft, file, (text) => withoutIndexEntries(draft, file, text, path) ?? text);
      }
      draft.remove(path);
      this.#record(one, { action: 'delete' });
    }
  }

  /** An entry in the store's own index is no real citation: it goes with the file. */
  async #needFor(path: string, doomed: ReadonlyMap<string, unknown>): Promise<string | undefined> {
    const { draft } = this.scene;
    if (this.outcomes.some(({ into }) => into === path)) return 'another learning was merged into it';
    const isIndex = (file: string): boolean =>
      file.startsWith(`${this.ports.config.learnings.folder}/`) && isSupportFile(file) && this.#mayEdit(file);
    const [citer] =
      [...(await citersOf(draft, path))].find(([file, text]) => {
        return !doomed.has(file) && !(isIndex(file) && withoutIndexEntries(draft, file, text, path) !== undefined);
      }) ?? [];
    return citer && `${citer} cites it`;
  }

  #homeOf(path: string): string {
    const into = this.outcomes.find((outcome) => outcome.path === path)?.into;
    return into ? this.#homeOf(into) : path;
  }

  /** The store, and other documents that the config leaves open. Never code. */
  #mayEdit(file: string): boolean {
    const { scope, config } = this.ports;
    if (!isMarkdown(file) || isOffLimits(scope, file)) return false;
    return file.startsWith(`${config.learnings.folder}/`) || (scope.writable(file) && !scope.protection(file));
  }

  async #current(path: string): Promise<{ path: string; text: string }> {
    return { path, text: (await readText(this.scene.draft, path))! };
  }

  #record({ learning, advice }: Investigation, outcome: Pick<Outcome, 'action'> & Partial<Outcome>): void {
    this.outcomes.push({ path: learning.path, reason: advice.reason, evidence: advice.evidence, ...outcome });
  }
}
