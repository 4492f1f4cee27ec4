// A very small mutation tool for the harden tests: it turns each `===` in the given ranges into `!==`, runs the real
// suite on each mutant, and writes the standard JSON report. Usage: node mutate.js path:from-to,...
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const files = {};
for (const range of process.argv[2].split(',')) {
  const [, path, from, to] = /^(.*):(\d+)-(\d+)$/.exec(range);
  const source = readFileSync(path, 'utf8');
  const lines = source.split('\n');
  files[path] ??= { source, mutants: [] };
  for (let line = Number(from); line <= Number(to); line++) {
    const column = lines[line - 1].indexOf('===') + 1;
    if (column === 0) continue;
    writeFileSync(path, lines.with(line - 1, lines[line - 1].replace('===', '!==')).join('\n'));
    const { status } = spawnSync('sh', ['-c', 'for test in test/*.test.js; do node "$test" || exit 1; done']);
    files[path].mutants.push({
      mutatorName: 'EqualityOperator',
      replacement: '!==',
      status: status === 0 ? 'Survived' : 'Killed',
      location: { start: { line, column }, end: { line, column: column + 3 } },
    });
  }
  writeFileSync(path, source);
}
mkdirSync('reports/mutation', { recursive: true });
writeFileSync('reports/mutation/mutation.json', JSON.stringify({ schemaVersion: '1', files }));
