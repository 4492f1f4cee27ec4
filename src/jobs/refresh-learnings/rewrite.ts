// The two actions that need an author: a successor, and a merge.
import type { Learning } from '../../learnings/learning.ts';
import { author } from '../../learnings/write/author.ts';
import { type LearningContent, learningContent } from '../../learnings/write/content.ts';
import { Habits } from '../../learnings/write/habits.ts';
import { renderLearning, reviseLearning } from '../../learnings/write/render.ts';
import { day } from '../../plans/layout.ts';
import { fill, tagged, taggedFile } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import type { Advice, Scene } from './investigate.ts';
import merge from './merge.md';
import successor from './successor.md';

const LONGEST_LEARNING = 40_000;

type File = Pick<Learning, 'path' | 'text'>;
type Rewritten = { ok: true; file: File } | { ok: false; detail: string };

/** It keeps the old path, so that links to it hold. */
export function writeSuccessor(old: File, advice: Advice, scene: Scene, ports: Ports): Promise<Rewritten> {
  const prompt = fill(successor, { old: shown(old, 'old_learning'), findings: findingsOf(advice) });
  return rewrite(prompt, scene, ports, (content) => ({
    path: old.path,
    text: renderLearning(content, day(ports.now())),
  }));
}

export function writeMerged(
  home: File,
  duplicate: File,
  advice: Advice,
  scene: Scene,
  ports: Ports,
): Promise<Rewritten> {
  const files = { home: shown(home, 'existing_learning'), duplicate: shown(duplicate, 'duplicate') };
  const prompt = fill(merge, { ...files, findings: findingsOf(advice) });
  return rewrite(prompt, scene, ports, (content) => ({
    path: home.path,
    text: reviseLearning(home.text, content, day(ports.now())),
  }));
}

function rewrite(
  prompt: string,
  { draft, store }: Scene,
  ports: Ports,
  fileOf: (content: LearningContent) => File,
): Promise<Rewritten> {
  const habits = new Habits(store, ports.config.learnings.folder);
  return author(ports, { draft, habits, prompt, answer: learningContent, fileOf });
}

function shown({ path, text }: File, tag: string): string {
  return taggedFile(path, text, LONGEST_LEARNING, tag);
}

function findingsOf({ reason, evidence }: Advice): string {
  return tagged(
    'findings',
    [reason, ...evidence.map(({ file, line, quote }) => `${file}:${line}: ${quote}`)].join('\n'),
  );
}
