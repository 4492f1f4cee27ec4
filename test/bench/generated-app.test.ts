import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newRepo } from '../../examples/demo/sample-app.ts';
import { scratchFolder } from '../support/scratch.ts';
import { runSuite } from './baseline.ts';
import { generateApp } from './generated-app.ts';

test.each([1, 10])('at %i times the published size, the faults alone make the suite fail', (times) => {
  const { files, faults } = generateApp({ runLog: join(scratchFolder(), 'runs'), workers: 1, times });
  const routeFiles = Object.keys(files).filter((path) => path.startsWith('api/routes/'));
  const routes = routeFiles.flatMap((path) => files[path].match(/^export function/gm));
  expect([routeFiles.length, routes.length, faults.length]).toEqual([19 * times, 90 * times, 27 * times]);

  const before = runSuite(newRepo(scratchFolder(), files).root);
  expect(before.failed.sort()).toEqual(faults.flatMap((fault) => fault.tests).sort());

  for (const { path, wrong, right } of faults) files[path] = files[path].replace(wrong, right);
  const after = runSuite(newRepo(scratchFolder(), files).root);
  expect([after.passed.length, after.failed.length]).toEqual([243 * times, 0]);
});
