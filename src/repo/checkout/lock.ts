import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import { identityOf } from '../sandbox/process-tree.ts';

const TRIES = 5;

/**
 * Takes the working tree for this process, and gives the way to release it. Each claim is a file named for its process,
 * so one that was killed needs no time-out and no two can take over from it at once.
 */
export async function lockCheckout(folder: string): Promise<() => void> {
  mkdirSync(folder, { recursive: true });
  const own = identityOf(process.pid)!;
  const release = (): void => rmSync(join(folder, own), { force: true });
  for (let tried = 1; ; tried++) {
    writeFileSync(join(folder, own), '');
    const others = readdirSync(folder).filter((claim) => claim !== own);
    const live = others.find((claim) => identityOf(parseInt(claim)) === claim);
    if (!live) {
      for (const claim of others) rmSync(join(folder, claim), { force: true });
      return release;
    }
    release();
    if (tried === TRIES) {
      throw new InputError(
        `Another run (process ${parseInt(live)}) is already using this repository. Wait for it to end, or use another worktree.`,
      );
    }
    // Two that start at once both step back. One of them comes back first.
    await sleep(Math.random() * 100);
  }
}
