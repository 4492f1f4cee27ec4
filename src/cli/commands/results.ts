import type { Command } from 'commander';
import { LARGEST_REPORT, readReports, type ReportSource } from '../../suite/reports/read.ts';
import { countTests, type Results } from '../../suite/reports/results.ts';
import { clip } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import { readInput } from '../files.ts';
import { print } from '../output.ts';

const FAILURES_SHOWN = 50;
const LINES_SHOWN = 6;

export function addResultsCommand(program: Command): void {
  program
    .command('results')
    .description('Read test reports in any known format, as the referee does')
    .argument('<file...>', 'the reports of one run, or - for standard input')
    .option('--json', 'print one JSON object, with every test')
    .action(showResults);
}

async function showResults(files: string[], options: { json?: boolean }): Promise<void> {
  const results = readReports(await readSources(files), process.cwd());
  const counts = countTests(results.tests);
  const green = counts.passed > 0 && counts.failed === 0 && results.suiteErrors.length === 0;
  print(
    options.json,
    { ...counts, suiteErrors: results.suiteErrors, tests: results.tests },
    options.json ? '' : describe(results),
  );
  process.exitCode = green ? 0 : 1;
}

async function readSources(files: readonly string[]): Promise<ReportSource[]> {
  const sources: ReportSource[] = [];
  let size = 0;
  for (const file of new Set(files)) {
    const bytes = await readInput(file, LARGEST_REPORT);
    sources.push({ name: file === '-' ? 'standard input' : file, bytes });
    // No more is loaded than it takes for the whole to be refused.
    if ((size += bytes.length) > LARGEST_REPORT) break;
  }
  return sources;
}

function describe({ tests, suiteErrors }: Results): string {
  const { passed, failed, skipped } = countTests(tests);
  const failures = [
    ...suiteErrors.map((error) => ({ ...error, label: 'ERROR' })),
    ...tests.filter(({ status }) => status === 'failed').map((test) => ({ ...test, label: 'FAIL' })),
  ];
  const lines = failures.slice(0, FAILURES_SHOWN).flatMap(({ label, id, message }) => {
    const detail = message.split('\n').filter((line) => line.trim());
    return [`${label} ${id}`, ...detail.slice(0, LINES_SHOWN).map((line) => `    ${clip(line, 200)}`), ''];
  });
  if (failures.length > FAILURES_SHOWN) lines.push(`${failures.length - FAILURES_SHOWN} more are listed by --json.`);
  const errors = suiteErrors.length > 0 ? `, ${count(suiteErrors.length, 'suite error')}` : '';
  lines.push(`${passed} passed, ${failed} failed, ${skipped} skipped${errors}`);
  if (passed + failed === 0) lines.push('No test ran, which is never green.');
  return lines.join('\n');
}
