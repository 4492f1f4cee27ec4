import { tail } from '../../../text/cut.ts';
import type { XmlElement } from '../../../text/xml.ts';
import { type Entry, isSourcePath, joinMessages, MOCHA_HOOK, type Reading } from '../reading.ts';

const SKIP_WORD = /^(?:skip(?:ped)?|not_?run|disabled|ignored|suppressed|pending|todo|undefined|untested)$/i;
const FAIL_WORD = /^(?:fail(?:ed|ure)?|error(?:ed)?|broken|time_?out)$/i;
const EXPECTED_FAILURE = /xfail|^todo$/i;
const RUNNER_NAME = /^(?:pytest|rspec|Mocha Tests|Root Suite)$/;
const LONGEST_LOG = 4000;

/** What runners call the cases that they make up for a build, a file or a hook that failed. */
const MADE_UP = new RegExp(
  [
    /^Test suite failed to run|^Test execution failure/, // Jest
    /^\[(?:build|setup) failed\]$|^TestMain$/, // Go
    /^(?:initializationError|executionError|classMethod)$/, // JUnit
    /^collection failure$|^setUp(?:Class|Module)\b|^tearDown(?:Class|Module)\b/, // Python
    /^vitest unhandled errors$/,
    MOCHA_HOOK,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** JUnit XML, in the dialects of its many producers. */
export function readJunit(root: XmlElement): Reading {
  const reading: Reading = { entries: [], faults: [] };
  // Playwright, whose root alone has an id, puts the project in `hostname`. Elsewhere that varies between runs.
  const hostIsProject = root.tag === 'testsuites' && root.attribute('id') === '';

  const visit = (suite: XmlElement, above: readonly string[], fileAbove?: string): void => {
    const parents = suite.tag === 'testsuites' ? above : [...above, ...suiteNames(suite, hostIsProject)];
    const file = suite.attribute('file') ?? suite.attribute('filepath') ?? fileAbove;
    const children = suite.children('testcase', 'testsuite', 'testsuites');
    let log: string | undefined;
    const suiteLog = (): string => (log ??= outputOf(suite));
    for (const child of children) {
      if (child.tag !== 'testcase') {
        visit(child, parents, file);
        continue;
      }
      const entry = toEntry(child, parents, file, suiteLog);
      if (isHookOf(reading.entries.at(-1), entry)) entry.placeholder = true;
      reading.entries.push(entry);
    }
    const message = suiteFailure(suite, children.length === 0);
    if (message) reading.faults.push({ subject: parents.join(' > ') || 'Test run', file, message });
  };
  visit(root, []);
  return reading;
}

/** Vitest lists a `describe` whose hook failed after its tests. pytest repeats a failed test whose teardown failed. */
function isHookOf(previous: Entry | undefined, { name, status, message }: Entry): boolean {
  if (!previous || status !== 'failed') return false;
  return previous.name.startsWith(`${name} > `) || (previous.name === name && message.startsWith('failed on teardown'));
}

function suiteNames(suite: XmlElement, hostIsProject: boolean): string[] {
  // unittest-xml-reporting appends the time of the run.
  const name =
    suite
      .attribute('name')
      ?.replace(/-\d{14}$/, '')
      .replace(RUNNER_NAME, '') ?? '';
  return hostIsProject ? [suite.attribute('hostname') ?? '', name] : [name];
}

function suiteFailure(suite: XmlElement, isEmpty: boolean): string | undefined {
  const failures = suite.children('error', 'failure');
  if (failures.length > 0) return describe(failures) || 'The suite failed outside its tests.';
  const statesFailure = Number(suite.attribute('errors')) > 0 || Number(suite.attribute('failures')) > 0;
  return isEmpty && statesFailure ? outputOf(suite) || 'The suite failed before any test ran.' : undefined;
}

function toEntry(test: XmlElement, suites: readonly string[], suiteFile: string | undefined, log: () => string): Entry {
  // node:test escapes quotation marks twice.
  const name = test.attribute('name')?.replaceAll('&quot;', '"') ?? '';
  const className = test.attribute('classname') ?? '';
  const ownFile = test.attribute('file');
  const failure = test.find('failure') ?? test.find('error');
  const result = outcome(test, log);
  // node:test gives every case the class "test".
  const parents = withoutEchoes(
    [ownFile?.replace(/^\.\//, '') ?? '', ...suites, className === 'test' ? '' : className],
    name,
  );
  const isFile = isSourcePath(name) && (className === name || (className === 'test' && suites.length === 0));
  const isMadeUp = (text = ''): boolean => result.status === 'failed' && MADE_UP.test(text.trimStart());
  return {
    parents,
    name,
    ...result,
    placeholder: isFile || (failure && !name) || [name, className, failure?.attribute('message')].some(isMadeUp),
    file: ownFile ?? failure?.attribute('file') ?? [className, ...suites, name].find(isSourcePath) ?? suiteFile,
    line: Number(test.attribute('line') ?? test.attribute('lineno') ?? failure?.attribute('line')) || undefined,
  };
}

/** Producers repeat the suite in the class and the class in the name. Each is said once. */
function withoutEchoes(parents: readonly string[], name: string): string[] {
  const says = (text: string, part: string): boolean => text === part || text.startsWith(`${part} `);
  return parents.filter((part, index) => !says(name, part) && !parents.slice(index + 1).includes(part));
}

function outcome(test: XmlElement, log: () => string): Pick<Entry, 'status' | 'message' | 'flaky' | 'expectedFailure'> {
  const failures = test.children('failure', 'error');
  const skips = test.children('skipped', 'skip');
  const words = [test.attribute('status') ?? '', test.attribute('result') ?? ''];
  if (skips.some((skip) => EXPECTED_FAILURE.test(skip.attribute('type') ?? ''))) {
    return { status: 'skipped', message: describe(skips), expectedFailure: true };
  }
  if (failures.length > 0 || words.some((word) => FAIL_WORD.test(word))) {
    const message = describe(failures);
    // A bare line, such as Bazel's "exited with error code 1", leaves the cause in the log.
    const isBare = !failures.some((failure) => failure.text());
    return { status: 'failed', message: `${message}\n${outputOf(test) || (isBare ? log() : '')}` };
  }
  const flagged = ['skipped', 'ignored', 'disabled'].some((flag) => /^(?:true|1)$/i.test(test.attribute(flag) ?? ''));
  if (skips.length > 0 || flagged || words.some((word) => SKIP_WORD.test(word))) {
    return { status: 'skipped', message: describe(skips) };
  }
  const reruns = test.children('flakyFailure', 'flakyError', 'rerunFailure', 'rerunError');
  return { status: 'passed', message: '', flaky: reruns.length > 0 };
}

function describe(elements: readonly XmlElement[]): string {
  return elements.map((element) => joinMessages(element.attribute('message'), element.text())).join('\n');
}

function outputOf(element: XmlElement): string {
  const logs = element.children('system-out', 'system-err').map((log) => tail(log.text(), LONGEST_LOG));
  return logs.join('\n').trim();
}
