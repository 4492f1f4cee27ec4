// What `main` leaves for `post`, in case it dies before its comment is finished.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getState, saveState } from '@actions/core';
import type { CommentAddress } from '../src/hosts/github/report-comment.ts';
import { run } from './runner.ts';

export interface Unfinished extends CommentAddress {
  job: string;
}

interface Kept {
  report: string;
  commits: string[];
}

export function noteUnfinished(comment: Unfinished): void {
  saveState('comment', JSON.stringify(comment));
}

export function noteFinished(): void {
  saveState('finished', 'true');
}

export function readUnfinished(): Unfinished | undefined {
  const saved = getState('comment');
  return saved && !getState('finished') ? (JSON.parse(saved) as Unfinished) : undefined;
}

/** State reaches `post` as a variable, which a report can be too large for. */
const fileOf = ({ writer }: CommentAddress): string => join(run.temp ?? '', `slicewright-${writer}.json`);

export function keepReport(comment: CommentAddress, kept: Kept): void {
  try {
    if (run.temp) writeFileSync(fileOf(comment), JSON.stringify(kept));
  } catch {
    // A full disk must not keep the report from being posted.
  }
}

export function readKeptReport(comment: CommentAddress): Kept | undefined {
  try {
    return JSON.parse(readFileSync(fileOf(comment), 'utf8')) as Kept;
  } catch {
    return undefined;
  }
}
