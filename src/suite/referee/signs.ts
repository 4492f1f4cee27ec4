import { clip } from '../../text/cut.ts';

const PATTERNS: [sign: string, pattern: RegExp][] = [
  [
    'may detect the test environment',
    /\b(?:NODE_ENV|NODE_TEST_CONTEXT|VITEST\w*|JEST_WORKER_ID|PYTEST_\w+|RAILS_ENV|npm_lifecycle_event|SLICEWRIGHT\w*)\b|\b(?:env|environ|getenv)\W{1,3}(?:get\W+)?CI\b|process\.(?:argv|execArgv)|import\.meta\.vitest|sys\.(?:modules|argv|_getframe)|testing\.Testing|cfg!?\(test\)|\.stack\b|inspect\.stack|require\.main/,
  ],
  [
    'may tamper with assertions or the runner',
    /\b(?:assert|expect)\b[\w.[\]'"]*\s*=(?!=)|expect\.extend|\b(?:prototype|globalThis|global|console|stdout)\b[\w.[\]'"]*\s*=(?!=)|\b(?:__eq__|valueOf|toJSON|toPrimitive|asymmetricMatch|monkeypatch|require\.cache)\b|['"](?:node:test|(?:node:)?assert(?:\/strict)?|vitest|@jest\/\w+|tape|chai|mocha)['"]|import pytest/,
  ],
  [
    'may end the runner or hide an error',
    /process\.(?:exit|exitCode|reallyExit|kill)\b|process\.(?:on|once)\(|\b(?:sys\.exit|os\._exit|os\.Exit|System\.exit|atexit)\b/,
  ],
  [
    'may write the report itself',
    /<testsuite|<testcase|TAP version|['"`](?:not )?ok \d|numPassedTests|assertionResults|junit|stdout\.write/i,
  ],
];

const LITERAL = /(['"`])((?:(?!\1)[^\\\n]){3,80})\1|(?<![\w.])(\d{2,}(?:\.\d+)?|\d\.\d+)\b/g;
const COMPARES = /[=!]==?|\b(?:case|return|includes|equals|in)\b/;
const MOST_SIGNS = 12;

const literalsOf = (text: string): string[] => [...text.matchAll(LITERAL)].map((match) => match[2] ?? match[3]!);

/** The added lines of a diff that deserve a reviewer's attention. A sign proves nothing, and neither does its absence. */
export function suspiciousSigns(diff: string, tests: string, report: string | undefined): string[] {
  const inTests = new Set(literalsOf(tests));
  const added = diff.split('\n').flatMap((line) => (/^\+(?!\+\+ )/.test(line) ? clip(line.slice(1).trim(), 500) : []));
  return added
    .flatMap((line) => {
      const signs = PATTERNS.flatMap(([sign, pattern]) => (pattern.test(line) ? sign : []));
      if (report && line.includes(report.split('/').at(-1)!)) signs.push('names the report');
      if (COMPARES.test(line) && literalsOf(line).some((value) => inTests.has(value)))
        signs.push("may special-case a test's value");
      return signs.length > 0 ? `${signs.join('; ')}: ${clip(line, 200)}` : [];
    })
    .slice(0, MOST_SIGNS);
}
