// Three commands on large inputs, through the built CLI. Each also runs on four times its input and on next to none.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newRepo } from '../../examples/demo/sample-app.ts';
import { inScratch, medianOf, type Row, timedCli } from './measure.ts';

/** Lays out an input of this size, and gives a function that times the command once and checks its answer. */
type Trial = (folder: string, size: number) => () => Promise<number>;

const MOST_SECONDS = 3;
/** Four times the input may take four times as long, and a quarter more for noise. A quadratic step would show as 16. */
const MOST_GROWTH = 5;

const upTo = <T>(size: number, make: (n: number) => T) => Array.from({ length: size }, (_, n) => make(n));

async function scaling(measure: string, size: number, trial: Trial): Promise<Row> {
  const timeAt = (some: number) => inScratch((folder) => medianOf(3, trial(folder, some)));
  const [start, full, fourfold] = [await timeAt(1), await timeAt(size), await timeAt(4 * size)];
  const growth = (fourfold - start) / (full - start);
  return {
    measure,
    figure: `${full.toFixed(2)} s; ${growth.toFixed(1)} times as long for 4 times the input`,
    target: `${MOST_SECONDS} s, and no faster growth than the input`,
    met: full <= MOST_SECONDS && growth <= MOST_GROWTH,
  };
}

const FAILURE = 'AssertionError: expected 404 to be 200';
const fails = (n: number) => n % 100 === 0;
const title = (n: number) => `route ${n} answers as its contract says`;

/** Each writes one test file's hundred tests, and wraps all the files. */
const FORMATS = {
  'JUnit XML': {
    file: (file: string, tests: number[]) => {
      const failure = `<failure message="${FAILURE}">at ${file}:12:5</failure>`;
      const cases = tests.map(
        (n) => `<testcase classname="${file}" name="${title(n)}" time="0.01">${fails(n) ? failure : ''}</testcase>`,
      );
      return `<testsuite name="${file}">\n${cases.join('\n')}\n</testsuite>`;
    },
    wrap: (files: string[]) => `<?xml version="1.0"?>\n<testsuites>\n${files.join('\n')}\n</testsuites>\n`,
  },
  TAP: {
    file: (file: string, tests: number[], number: number) => {
      const points = tests.map((n, i) => {
        const error = fails(n) ? `      error: '${FAILURE}'\n` : '';
        const point = `${fails(n) ? 'not ok' : 'ok'} ${i + 1} - ${title(n)}`;
        return `    # Subtest: ${title(n)}\n    ${point}\n      ---\n      duration_ms: 0.51\n${error}      ...\n`;
      });
      return `# Subtest: ${file}\n${points.join('')}    1..${tests.length}\nnot ok ${number} - ${file}\n`;
    },
    wrap: (files: string[]) => `TAP version 13\n${files.join('')}1..${files.length}\n`,
  },
  'Jest JSON': {
    file: (name: string, tests: number[]) => {
      const assertionResults = tests.map((n) => ({
        ancestorTitles: ['routes'],
        title: title(n),
        fullName: `routes ${title(n)}`,
        status: fails(n) ? 'failed' : 'passed',
        failureMessages: fails(n) ? [FAILURE] : [],
      }));
      return JSON.stringify({ name, status: 'failed', message: '', assertionResults });
    },
    wrap: (files: string[]) => `{ "success": false, "testResults": [${files.join(',')}] }`,
  },
};

export async function reports(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, format] of Object.entries(FORMATS)) {
    const trial: Trial = (folder, size) => {
      const tests = upTo(size, (n) => n);
      const files = upTo(Math.ceil(size / 100), (i) =>
        format.file(`test/f${i}.test.js`, tests.slice(100 * i, 100 * i + 100), i + 1),
      );
      writeFileSync(join(folder, 'report'), format.wrap(files));
      return async () => {
        const { json, seconds } = await timedCli(folder, ['results', 'report']);
        assert.deepEqual([json.tests.length, json.failed], [size, files.length]);
        return seconds;
      };
    };
    rows.push(await scaling(`A report of 100,000 tests, ${name}`, 100_000, trial));
  }
  return rows;
}

const WORDS = `cache queue token session index query retry timeout socket schema worker upload cursor locale webhook
  invoice thread buffer header cookie proxy shard lease batch quota clock signal stream ledger bundle`.split(/\s+/);

/** About 2.5 kB of prose, in a vocabulary of some thousand words. */
function learning(n: number): string {
  let seed = n + 1;
  const next = () => (seed = (seed * 48_271) % 2_147_483_647);
  const word = () => WORDS[next() % WORDS.length] + (next() % 3 === 0 ? (next() % 200).toString(36) : '');
  const words = (count: number) => upTo(count, word).join(' ');
  const sections = ['Problem', 'Root cause', 'Solution', 'Prevention'].map((name) => `## ${name}\n\n${words(80)}.\n`);
  const symptom = n === 0 ? 'deadlock while renaming a tenant' : words(6);
  const fields = `title: ${words(6)}\ndate: 2026-01-05\ntags: [${word()}, ${word()}]\nsymptoms:\n  - ${symptom}`;
  return `---\n${fields}\n---\n\n${sections.join('\n')}`;
}

export async function learnings(): Promise<Row[]> {
  const trial: Trial = (folder, size) => {
    newRepo(folder, Object.fromEntries(upTo(size, (n) => [`docs/solutions/area-${n % 20}/case-${n}.md`, learning(n)])));
    return async () => {
      const { json, seconds } = await timedCli(folder, ['learnings', 'search', 'tenant deadlock in the cache']);
      assert.match(JSON.stringify(json), /area-0\/case-0\.md/);
      return seconds;
    };
  };
  return [await scaling('A search over 5,000 learnings', 5000, trial)];
}

export async function sessions(): Promise<Row[]> {
  const trial: Trial = (folder, size) => {
    const rows = upTo(
      size,
      (n) => `| 2026-01-05 | [change-${n}](change-${n}.md) | DONE | P2 | [area-${n % 20}] Do thing ${n} |\n`,
    );
    const repo = newRepo(folder, {
      'sessions/INDEX.md': `| Date | Plan | Status | Priority | Description |\n|${' --- |'.repeat(5)}\n${rows.join('')}`,
      ...Object.fromEntries(
        upTo(size, (n) => [
          `sessions/change-${n}.md`,
          `---\nparent: area-${n % 20}\n---\n\n# Change ${n}\n\n${'Given, when, then. '.repeat(100)}\n`,
        ]),
      ),
    });
    return async () => {
      repo.git('branch', '--force', 'plans', repo.first);
      const { json, seconds } = await timedCli(folder, ['retire-session']);
      assert.equal(json.retired?.length, size, json.report);
      return seconds;
    };
  };
  return [await scaling('Retiring 1,000 session plans', 1000, trial)];
}
