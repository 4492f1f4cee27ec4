// Processes, as Linux's /proc shows them. Elsewhere there is no such list, and only the process group is killed.
import { readdirSync, readFileSync } from 'node:fs';
import { codeOf } from '../../errors.ts';

/** A variable that every process of one command inherits, even one that leaves its process group. */
export const MARKER = 'SLICEWRIGHT_COMMAND';

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

function statusOf(pid: number): { state?: string; parent: number; started: string } {
  const stat = readProc(pid, 'stat');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], parent: Number(fields[1]), started: fields[19] ?? '' };
}

/** The processes that carry a command's marker, and their descendants. */
export function processesOf(id: string): number[] {
  if (process.platform !== 'linux') return [];
  const ours = Number(statusOf(process.pid).started);
  const younger = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ pid: Number(name), ...statusOf(Number(name)) }))
    .filter(({ started }) => Number(started) >= ours);
  const marked = younger.filter(({ pid }) => readProc(pid, 'environ').includes(`${MARKER}=${id}`));
  const found = new Set(marked.map(({ pid }) => pid));
  for (const ancestor of found) {
    for (const { pid, parent } of younger) if (parent === ancestor) found.add(pid);
  }
  return [...found];
}

export function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Tells a running process from a later one with the same id. Nothing when it has ended. */
export function identityOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return undefined;
  }
  const { state, started } = statusOf(pid);
  return state === 'Z' ? undefined : `${pid}-${started}`;
}
