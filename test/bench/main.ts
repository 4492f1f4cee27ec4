// npm run bench [-- NAME...]: measures the harness, and prints the table that docs/performance.md holds.
import { execFileSync, spawnSync } from 'node:child_process';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { messageOf } from '../../src/errors.ts';
import { code, table } from '../../src/markdown/write.ts';
import { action, app } from './doors.ts';
import { largeRepository, loop, speed, tenTimes } from './fix-loop.ts';
import { learnings, reports, sessions } from './large-inputs.ts';
import { PROJECT, type Row } from './measure.ts';

const MEASURES: Record<string, () => Promise<Row[]>> = {
  speed,
  loop,
  'large-repo': largeRepository,
  'ten-times': tenTimes,
  action,
  app,
  reports,
  learnings,
  sessions,
};

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(MEASURES, name))) {
  console.error(`Usage: npm run bench -- [NAME...]\nThe names are ${Object.keys(MEASURES).join(', ')}.`);
  process.exit(2);
}

execFileSync(process.execPath, ['scripts/build.js'], { cwd: PROJECT, stdio: 'inherit' });

const results: (Row & { name: string })[] = [];
for (const name of asked.length > 0 ? asked : Object.keys(MEASURES)) {
  console.error(`Measuring ${name}`);
  const rows = await MEASURES[name]().catch((error): Row[] => {
    console.error(messageOf(error));
    return [{ measure: name, figure: 'not measured, since the run failed', target: '', met: false }];
  });
  for (const row of rows) console.error(`  ${row.measure}: ${row.figure}`);
  results.push(...rows.map((row) => ({ ...row, name })));
}

const cells = results.map(({ measure, figure, target, met, name }) => [
  measure,
  figure,
  target,
  met ? 'met' : 'missed',
  code(name),
]);
console.log(`\n${table(['Measure', 'Figure', 'Target', 'Result', 'Name'], cells).source}\n\n${hardware()}`);
process.exitCode = results.every(({ met }) => met) ? 0 : 1;

function hardware(): string {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()}`;
  const sandbox = spawnSync('bwrap', ['--version'], { encoding: 'utf8' }).stdout?.trim() || 'no sandbox';
  return `Measured on ${machine}, with Node ${process.versions.node} and ${sandbox}.`;
}
