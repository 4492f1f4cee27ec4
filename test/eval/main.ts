// npm run eval [-- NAME...]: the live model repairs the sample app and real npm packages. It spends money.
import { spawn } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { sampleRepo } from '../../examples/demo/sample-app.ts';
import { messageOf } from '../../src/errors.ts';
import { table } from '../../src/markdown/write.ts';
import { PROJECT, whole } from '../bench/measure.ts';
import { pairRepo, PAIRS } from './pairs.ts';

/** Each lays out a repository under a folder, and gives its root. */
const CASES: Record<string, (folder: string) => string> = {
  sample: (folder) => sampleRepo(folder).root,
  ...Object.fromEntries(PAIRS.map((pair) => [pair.name, (folder: string) => pairRepo(folder, pair)])),
};
const HEADERS = ['Case', 'Tests fixed', 'Still failing', 'Stop reason', 'Model calls', 'Cost', 'Time'];

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(CASES, name))) {
  refuse(`Usage: npm run eval -- [NAME...]\nThe names are ${Object.keys(CASES).join(', ')}.`);
}
if (!process.env.ANTHROPIC_API_KEY?.trim()) {
  refuse('The evaluation uses the live model. Set ANTHROPIC_API_KEY, or try `npm run demo`, which needs no key.');
}

const folder = mkdtempSync(join(tmpdir(), 'slicewright-eval-'));
const rows: string[][] = [];
for (const name of asked.length > 0 ? new Set(asked) : Object.keys(CASES)) {
  console.error(`Repairing ${name}`);
  rows.push(
    await evaluate(name).catch((error) => {
      console.error(messageOf(error));
      process.exitCode = 3;
      return [name, '', '', 'could not run', '', '', ''];
    }),
  );
}
console.log(`\n${table(HEADERS, rows).source}\n\nThe repositories and their reports are in ${folder}`);

async function evaluate(name: string): Promise<string[]> {
  const cwd = CASES[name](join(folder, name));
  const started = performance.now();
  const command = [join(PROJECT, 'dist/cli.js'), 'fix-integration', '--json'];
  const child = spawn(process.execPath, command, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  const { fixed, final, stopReason, usage, report } = await json(child.stdout);
  const seconds = (performance.now() - started) / 1000;
  writeFileSync(join(folder, `${name}.md`), report);
  if (!final || stopReason === 'infra') throw new Error(report);
  const cost = `$${usage.costUsd.toFixed(2)}`;
  return [
    name,
    whole(fixed.length),
    whole(final.failed),
    stopReason,
    whole(usage.modelCalls),
    cost,
    `${whole(seconds)} s`,
  ];
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}
