import { parseToolJson } from '../../../text/json.ts';
import { lines } from '../../../text/lines.ts';
import type { Entry, Fault, Reading } from '../reading.ts';

export const GO_EVENT = /\{\s?(?:"(?:Time|ImportPath|Package|Test)": ?"[^"\n]{0,300}", ?){0,3}"Action": ?"[a-z-]+"/;

/** Before Go 1.24, a package that does not build gets this plain line and no event. */
const BUILD_FAILED = /^FAIL\s+(\S+) \[(?:build|setup) failed\]/;
const FRAMING = /^\s*(?:=== [A-Z]+|--- (?:PASS|FAIL|SKIP):) /;
const STATUS = { pass: 'passed', fail: 'failed', skip: 'skipped' } as const;
const FIELDS = ['Action', 'Package', 'Test', 'Output', 'ImportPath', 'FailedBuild'] as const;

type GoEvent = Partial<Record<(typeof FIELDS)[number], string>>;

/** What is known so far of one test or package. */
interface Progress {
  state?: 'running' | keyof typeof STATUS;
  output: string;
  failedBefore?: boolean;
}

type Package = Progress & { tests: Map<string, Progress> };

/** `go test -json`. Parents and subtests each count, and a test that ran again has its last result. */
export function readGo(text: string): Reading {
  const packages = new Map<string, Package>();
  const builds = new Map<string, string>();
  const unbuiltPaths = new Set<string>();
  let plainOutput = '';
  const packageNamed = (name: string): Package => {
    const known = packages.get(name) ?? { output: '', tests: new Map<string, Progress>() };
    packages.set(name, known);
    return known;
  };

  for (const line of lines(text)) {
    const event = readEvent(line);
    if (!event) {
      const unbuilt = BUILD_FAILED.exec(line)?.[1];
      plainOutput += `${line}\n`;
      if (!unbuilt) continue;
      Object.assign(packageNamed(unbuilt), { state: 'fail', output: plainOutput });
      plainOutput = '';
    } else if (event.ImportPath) {
      builds.set(event.ImportPath, (builds.get(event.ImportPath) ?? '') + (event.Output ?? ''));
      if (event.Action === 'build-fail') unbuiltPaths.add(event.ImportPath);
    } else {
      const owner = packageNamed(event.Package ?? '');
      if (event.FailedBuild) owner.output = (builds.get(event.FailedBuild) ?? '') + owner.output;
      unbuiltPaths.delete(event.FailedBuild ?? '');
      if (event.Test && !owner.tests.has(event.Test)) owner.tests.set(event.Test, { output: '' });
      advance(owner.tests.get(event.Test ?? '') ?? owner, event);
    }
  }

  // A failed build that no package's event accounted for.
  for (const path of unbuiltPaths) {
    Object.assign(packageNamed(path.replace(/ \[.*/, '')), { state: 'fail', output: builds.get(path) });
  }

  const faults: Fault[] = [];
  const entries = [...packages].flatMap(([name, owner]) => {
    explainParents(owner);
    const tests = [...owner.tests].flatMap(([title, test]) => toEntry(title, test, name, owner) ?? []);
    if ((owner.state === 'fail' || owner.state === 'running') && !tests.some(({ status }) => status === 'failed')) {
      faults.push({ subject: name || 'Test run', message: owner.output || 'The package did not finish.' });
    }
    return tests;
  });
  return { entries, faults };
}

function readEvent(line: string): GoEvent | undefined {
  const start = line.indexOf('{"');
  const event = start < 0 ? undefined : (parseToolJson(line.slice(start)) as Record<string, unknown> | undefined);
  const sound = event?.Action && FIELDS.every((key) => event[key] === undefined || typeof event[key] === 'string');
  return sound ? event : undefined;
}

function advance(progress: Progress, event: GoEvent): void {
  const { Output: output } = event;
  const action = hiddenResult(event) ?? event.Action;
  if (output && !FRAMING.test(output)) progress.output += output;
  if (action === 'run' || action === 'start') progress.state = 'running';
  if (action === 'pass' || action === 'fail' || action === 'skip') progress.state = action;
  if (action === 'fail') progress.failedBefore = true;
  if (action === 'pass') progress.output = '';
}

/** Before Go 1.20, a test whose output ends with no line break gets no event for its result. */
function hiddenResult({ Test: test, Output: output = '' }: GoEvent): string | undefined {
  const [, result, name] = /\S--- (PASS|FAIL|SKIP): (\S{1,500}) \([\d.]+s\)\n$/.exec(output) ?? [];
  return name === test ? result?.toLowerCase() : undefined;
}

/** A test that failed only through a subtest says nothing itself, so it gets the first such subtest's output. */
function explainParents({ tests }: Package): void {
  for (const [name, { state, output }] of tests) {
    if (state !== 'fail' || !output) continue;
    for (const { index } of name.matchAll(/\//g)) {
      const parent = tests.get(name.slice(0, index));
      if (parent?.state === 'fail') parent.output ||= output;
    }
  }
}

function toEntry(name: string, test: Progress, packageName: string, owner: Package): Entry | undefined {
  const { state, output } = test;
  const parents = [packageName];
  if (state && state !== 'running') {
    return { parents, name, status: STATUS[state], message: output, flaky: state === 'pass' && test.failedBefore };
  }
  // A benchmark starts and never ends. A test does so only when a panic, an exit or a time-out cut it short.
  if (!state || name.startsWith('Benchmark')) return undefined;
  return { parents, name, status: 'failed', message: `The test did not finish.\n${output || owner.output}` };
}
