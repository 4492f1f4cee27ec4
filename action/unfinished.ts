// What `main` leaves for `post`, in case it dies before its comment is finished.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getState, saveState } from '@actions/core';
import type { CommentAddress } from '../src/hosts/github/report-comment.ts';
import { run, tryWriting } from './runner.ts';

export interface Unfinished extends CommentAddress {
  job: string;
}

interface Kept {
  report: string;
  commits: string[];
}

export function noteUnfinished(comment: Unfinished): void {
  tryWriting(() => saveState('comment', JSON.stringify(comment)));
}

export function noteFinished(): void {
  tryWriting(() => saveState('finished', 'true'));
}

export function readUnfinished(): Unfinished | undefined {
  const saved = getState('comment');
  return saved && !getState('finished') ? (JSON.parse(saved) as Unfinished) : undefined;
}

/** State reaches `post` as a variable, which a report can be too large for. */
const fileOf = ({ writer }: CommentAddress): string => join(run.temp ?? '', `slicewright-${writer}.json`);

export function keepReport(comment: CommentAddress, kept: Kept): void {
  if (run.temp) tryWriting(() => writeFileSync(fileOf(comment), JSON.stringify(kept)));
}

export function readKeptReport(comment: CommentAddress): Kept | undefined {
  try {
    return JSON.parse(readFileSync(fileOf(comment), 'utf8')) as Kept;
  } catch {
    return undefined;
  }
}
