import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** End-to-end tests run the built programs, so build them from today's source first. */
export default function setup() {
  const bundle = mkdtempSync(join(tmpdir(), 'slicewright-bundle-'));
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  execFileSync(process.execPath, ['scripts/bundle.js', '--out', bundle], { stdio: 'inherit' });
  process.env.SLICEWRIGHT_TEST_BUNDLE = bundle;
  return () => rmSync(bundle, { recursive: true, force: true });
}
