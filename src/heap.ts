import { setFlagsFromString } from 'node:v8';

/**
 * A job holds little and waits much, so V8's eagerness to grow its heap buys nothing. It would double the memory, and
 * slow each start of git, which copies the memory's page tables.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}
