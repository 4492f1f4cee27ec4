import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Duplex, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Environment } from '../git.ts';
import { Output } from './output.ts';
import { kill, MARKER, processesOf } from './process-tree.ts';

export interface ProcessOptions {
  cwd: string;
  env: Environment;
  seconds: number;
  signal: AbortSignal;
  onStdout?: (chunk: Buffer) => void;
}

export interface ProcessResult {
  /** Absent when the command was killed for taking too long. */
  code: number | undefined;
  /** The start and the end of both streams. */
  output: string;
}

/**
 * Descriptor 3 leads to us. The command's exit status comes back on it, and a watchdog kills the process group when it
 * closes, so nothing outlives a harness that was killed. `cat` gives the command real pipes: Node's own are sockets,
 * on which /dev/stdout cannot be opened.
 */
const WRAPPER = `
(read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 &
id=$1; shift
{ { ${MARKER}=$id "$@" 3>&- 4>&-; echo $? >&3; } 2>&1 >&4 | cat >&2; } 4>&1 | cat`;

const DRAIN_MS = 2000;

/** Runs a program to its exit or its deadline, then kills all that it started. Throws the signal's reason on abort. */
export async function runProcess(argv: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
  const { cwd, env, seconds, signal, onStdout } = options;
  signal.throwIfAborted();
  const id = randomUUID();
  const child = spawn('/bin/sh', ['-c', WRAPPER, 'sh', id, ...argv], {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  await once(child, 'spawn');
  const [, stdout, stderr, control] = child.stdio as unknown as [null, Readable, Readable, Duplex];
  const output = new Output();
  for (const stream of [stdout, stderr]) stream.on('data', (chunk: Buffer) => output.add(chunk));
  if (onStdout) stdout.on('data', onStdout);
  const drained = Promise.allSettled([once(stdout, 'close'), once(stderr, 'close')]);

  const finished = new AbortController();
  const code = await Promise.race([
    new Promise<number>((resolve) => {
      control.on('data', (status: Buffer) => resolve(Number(status.toString()))).on('error', () => undefined);
      // The wrapper ends with no status when the command kills its own process group.
      child.on('exit', (status) => status === null && resolve(137));
    }),
    sleep(seconds * 1000, undefined, { signal: AbortSignal.any([signal, finished.signal]) }).catch(() => undefined),
  ]);

  processesOf(id).forEach(kill);
  await Promise.race([drained, sleep(DRAIN_MS, undefined, { signal: finished.signal }).catch(() => undefined)]);
  finished.abort();
  kill(-child.pid!);
  for (const stream of [stdout, stderr, control]) stream.destroy();
  signal.throwIfAborted();
  return { code, output: output.text() };
}
