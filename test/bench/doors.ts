// The measures of the Action and the App.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { startAction, startGitHub } from '../support/github/index.ts';
import { measureApp } from './app.ts';
import { inScratch, medianOf, PROJECT, type Row, sum, whole } from './measure.ts';

const TRIES = 15;
/** Memory is flat when four fifths of the deliveries add no more than this to the heap. */
const MOST_HEAP_GROWTH_MIB = 5;

async function msUntil(end: Promise<unknown>): Promise<number> {
  const started = performance.now();
  await end;
  return performance.now() - started;
}

export function action(): Promise<Row[]> {
  return inScratch(async (bundle) => {
    execFileSync(process.execPath, ['scripts/bundle.js', '--out', bundle], { cwd: PROJECT, stdio: 'inherit' });
    const megabytes = sum(readdirSync(bundle).map((name) => statSync(join(bundle, name)).size)) / 1e6;
    const empty = await medianOf(TRIES, () => msUntil(once(spawn(process.execPath, ['-e', ''], { env: {} }), 'exit')));
    const start = await startOf(bundle);
    const times = start / empty;
    return [
      { measure: 'Action bundle', figure: `${megabytes.toFixed(2)} MB`, target: '3 MB', met: megabytes <= 3 },
      {
        measure: "The Action's start, up to its first call to GitHub",
        figure: `${times.toFixed(1)} times an empty Node start: ${whole(start)} ms against ${whole(empty)} ms`,
        target: '5 times',
        met: times <= 5,
      },
    ];
  });
}

/** The command comes from someone who may not give it, so each run ends soon after its first call. */
async function startOf(bundle: string): Promise<number> {
  const github = await startGitHub();
  try {
    github.push('main', { 'README.md': 'Hello\n' });
    github.push('feature', { 'README.md': 'Hello again\n' });
    const pull = github.openPull({ head: 'feature' });
    return await medianOf(TRIES, async () => {
      const called = new Promise((resolve) => (github.onRequest = () => resolve('called')));
      const { done } = startAction(github, github.comment(pull, '/fix-integration', 'reader'), {
        project: PROJECT,
        bundle,
      });
      const first = Promise.race([called, done]);
      const ms = await msUntil(first);
      const { log } = await done;
      if ((await first) !== 'called') throw new Error(`The Action never called GitHub:\n${log}`);
      return ms;
    });
  } finally {
    github.close();
  }
}

export async function app(): Promise<Row[]> {
  const { deliveries, commands, repositories, lost, doubled, failed, strayCalls, p99Ms, memory } = await measureApp();
  const [early, late] = [memory.early.heapMiB, memory.late.heapMiB];
  return [
    {
      measure: `App: ${whole(deliveries)} signed deliveries, ${commands} of them commands, over ${repositories} repositories`,
      figure: `${lost} lost, ${doubled} doubled, ${failed} refused; ${strayCalls} API calls for the rest`,
      target: 'none',
      met: lost + doubled + failed + strayCalls === 0,
    },
    { measure: 'App: p99 answer', figure: `${whole(p99Ms)} ms`, target: 'under 1 s', met: p99Ms < 1000 },
    {
      measure: 'App: live heap',
      figure: `${early.toFixed(1)} MiB after a fifth of the deliveries, ${late.toFixed(1)} MiB after all`,
      target: 'flat',
      met: late - early <= MOST_HEAP_GROWTH_MIB,
    },
  ];
}
