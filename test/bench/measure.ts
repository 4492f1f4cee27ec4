// What every measure needs: a timed process, a scratch folder and a row of the table.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

export interface Row {
  measure: string;
  figure: string;
  target: string;
  met: boolean;
}

/** Makes the process write its own peak memory, in kB, as it exits. On Linux, maxRSS can be its parent's. */
const MEMORY_PROBE = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    writeSync(3, /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
  });
`)}`;

const PLAIN_ENV = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
};

/** Runs the built CLI with `--json`. Without a model it has no key. */
export async function timedCli(cwd: string, args: string[], model?: { url: string }) {
  const env = { ...PLAIN_ENV, ...(model && { ANTHROPIC_API_KEY: 'dummy-model-key', ANTHROPIC_BASE_URL: model.url }) };
  const started = performance.now();
  const command = ['--import', MEMORY_PROBE, join(PROJECT, 'dist/cli.js'), ...args, '--json'];
  const child = spawn(process.execPath, command, { cwd, env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const outputs = Promise.all([child.stdout, child.stderr, child.stdio[3] as NodeJS.ReadableStream].map(text));
  await once(child, 'close');
  const seconds = (performance.now() - started) / 1000;
  const [stdout, stderr, peakKb] = await outputs;
  if (!stdout) throw new Error(`slicewright ${args.join(' ')} printed no result:\n${stderr}`);
  return { json: JSON.parse(stdout), seconds, peakMb: (Number(peakKb) * 1024) / 1e6 };
}

export async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'slicewright-bench-')));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The median of several tries, one after another. */
export async function medianOf(tries: number, measure: () => number | Promise<number>): Promise<number> {
  const figures: number[] = [];
  while (figures.length < tries) figures.push(await measure());
  return figures.sort((a, b) => a - b)[Math.floor(tries / 2)];
}

export const sum = (figures: number[]) => figures.reduce((total, figure) => total + figure, 0);
export const whole = (figure: number) => Math.round(figure).toLocaleString('en-US');
