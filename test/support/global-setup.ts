import { execFileSync } from 'node:child_process';

/** End-to-end tests run the built programs, so build them from today's source first. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
}
