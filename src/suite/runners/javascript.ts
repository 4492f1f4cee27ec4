import * as z from 'zod';
import { parseJson } from '../../text/json.ts';
import type { DetectedRunner, ProjectFiles } from './runner.ts';
import { commandsOf, without, type Words } from './scripts.ts';

/** A file, since tests can write to standard output in the middle of a report. */
const REPORT = 'slicewright-report.json';
const SCRIPTS = ['test', 'test:integration', 'test:unit', 'test:e2e'];
/** What would watch, stop at the first failure, rewrite snapshots or redirect the output. */
const SWITCHES = /^(?:--watch(?:All)?|--ui|--json|--coverage|--bail|-b|-u|--update(?:Snapshot)?|2>&1|>.+)$/;
const OPTIONS = /^(?:--(?:test-)?reporters?(?:-destination|-options?)?|-R|-O|--outputFile(?:\.\w+)?|>)$/;
/** Coverage tools around the runner, whose thresholds would fail a run in which every test passes. */
const WRAPPERS = new Set(['nyc', 'c8']);
const PRELOADS = new Set(['--require', '-r', '--import', '--loader']);

interface Runner {
  name: string;
  /** The package that shows it is in use, and its usual call. */
  dependency?: string;
  usual: string;
  /** The index of the word that starts it. */
  find: (words: Words) => number;
  /** `start` is the command up to and including that word, and `rest` the project's own arguments. */
  settings: (start: string, rest: Words) => Omit<DetectedRunner, 'runner'>;
}

const join = (...words: (string | Words)[]): string => words.flat().join(' ');
const program = (name: string): Runner['find'] => {
  const pattern = new RegExp(`^(?:\\S*/)?(?:${name})(?:\\.m?js)?$`);
  return (words) => words.findIndex((word) => pattern.test(word));
};

const RUNNERS: Runner[] = [
  {
    name: 'vitest',
    dependency: 'vitest',
    usual: 'vitest',
    find: program('vitest'),
    settings(start, rest) {
      const run = join(start, 'run', without(rest, /^(?:run|watch|dev|--run|-w)$/, OPTIONS));
      // The JSON leaves out why a hook failed, so the usual output is kept too.
      const command = `${run} --reporter=default --reporter=json --outputFile.json=${REPORT} --includeTaskLocation`;
      return { command, report: REPORT, one: `${run} {file} -t {name}` };
    },
  },
  {
    name: 'jest',
    dependency: 'jest',
    usual: 'jest',
    find: (words) => (words.includes('react-scripts') ? words.indexOf('test') : program('jest')(words)),
    settings(start, rest) {
      const run = join(start, rest, '--ci --watchAll=false');
      const command = `${run} --json --outputFile=${REPORT} --testLocationInResults`;
      return { command, report: REPORT, one: `${run} {file} -t {name}` };
    },
  },
  {
    name: 'mocha',
    dependency: 'mocha',
    usual: 'mocha',
    find: program('_?mocha|ts-mocha'),
    settings: (start, rest) => ({
      command: join(start, rest, '--reporter json'),
      one: join(start, rest, '--fgrep {name}'),
    }),
  },
  {
    name: 'tape',
    dependency: 'tape',
    usual: "tape 'test/**/*.js'",
    find: program('tape'),
    settings: (start, rest) => ({ command: join(start, rest), one: join(start, '{file}') }),
  },
  {
    name: 'node:test',
    usual: 'node --test',
    find: (words) => (program('node|tsx')(words) < 0 ? -1 : words.indexOf('--test')),
    // Node takes what follows the first file for more files, so our flags go first.
    settings: (start, rest) => ({
      command: join(start, '--test-reporter=tap', rest),
      one: join(start, '--test-name-pattern={name}', rest),
    }),
  },
  {
    name: 'Playwright',
    dependency: '@playwright/test',
    usual: 'playwright test',
    find: (words) => (words.includes('playwright') ? words.indexOf('test') : -1),
    settings: (start, rest) => ({
      command: join(`PLAYWRIGHT_JSON_OUTPUT_FILE=${REPORT}`, start, rest, '--reporter=json'),
      report: REPORT,
      one: join(start, rest, '--reporter=line --grep {name}'),
    }),
  },
];

const names = z.record(z.string(), z.string()).catch({});
const manifestShape = z.object({ scripts: names, dependencies: names, devDependencies: names });

/** The project's own test script says most. Failing that, its dependencies, and then what its tests import. */
export async function detectJavaScript(project: ProjectFiles): Promise<DetectedRunner | undefined> {
  const text = project.paths.includes('package.json') ? await project.read('package.json') : undefined;
  const manifest = manifestShape.safeParse(parseJson(text?.trim() ?? '')).data ?? manifestShape.parse({});
  const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };

  const commands = [
    ...SCRIPTS.flatMap((name) => commandsOf(manifest.scripts, name)),
    ...RUNNERS.filter(({ dependency = '' }) => dependency in dependencies).map(({ usual }) => usual.split(' ')),
  ];
  const found =
    commands.map(fromCommand).find(Boolean) ??
    ((await importsNodeTest(project)) ? fromCommand(['node', '--test']) : undefined);
  const setup = Object.keys(dependencies).length > 0 || hasWorkspaces(text) ? install(project.paths) : undefined;
  return found && setup ? { ...found, setup } : found;
}

function fromCommand(typed: Words): DetectedRunner | undefined {
  // `--bail 1` takes a count in some runners and none in others.
  const flat = typed.filter((word, index) => !(typed[index - 1] === '--bail' && /^\d+$/.test(word)));
  const words = without(flat, SWITCHES, OPTIONS);
  for (const { name, find, settings } of RUNNERS) {
    const index = find(words);
    if (index < 0 || words[0] === 'echo') continue;
    const start = withoutWrapper(words.slice(0, index + 1));
    return { runner: name, ...settings(join(start), words.slice(index + 1)) };
  }
  return undefined;
}

function withoutWrapper(start: Words): Words {
  const wrapper = start.findIndex((word) => WRAPPERS.has(word));
  if (wrapper < 0) return start;
  const isProgram = (word: string, index: number): boolean =>
    index > wrapper && /^(?:node|tsx|playwright|react-scripts)$/.test(word) && !PRELOADS.has(start[index - 1] ?? '');
  const inner = start.findIndex(isProgram);
  return [...start.slice(0, wrapper), ...start.slice(inner > wrapper ? inner : -1)];
}

async function importsNodeTest({ paths, read }: ProjectFiles): Promise<boolean> {
  const tests = paths.filter((path) => /(?:^|[/._-])test(?:[/.-].*)?\.[cm]?[jt]s$/.test(path)).slice(0, 20);
  const sources = await Promise.all(tests.map((path) => read(path)));
  return sources.some((source) => /['"]node:test['"]/.test(source ?? ''));
}

function hasWorkspaces(manifest: string | undefined): boolean {
  return manifest?.includes('"workspaces"') ?? false;
}

function install(paths: readonly string[]): string {
  if (paths.includes('pnpm-lock.yaml')) return 'pnpm install --frozen-lockfile';
  if (paths.includes('yarn.lock'))
    return `yarn install --${paths.includes('.yarnrc.yml') ? 'immutable' : 'frozen-lockfile'}`;
  if (paths.includes('bun.lock') || paths.includes('bun.lockb')) return 'bun install --frozen-lockfile';
  const locked = paths.includes('package-lock.json') || paths.includes('npm-shrinkwrap.json');
  return locked ? 'npm ci' : 'npm install --no-package-lock';
}
