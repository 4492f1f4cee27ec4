import { expect, test } from 'vitest';
import { readLearning, titleOf } from '../../src/learnings/learning.ts';
import { search } from '../../src/learnings/search/search.ts';
import { stem } from '../../src/learnings/search/stem.ts';
import { learningFile } from '../support/learnings.ts';

function ranking(files: Record<string, string>, query: string) {
  const store = Object.entries(files).map(([path, text]) => readLearning(path, text));
  return search(store, query).map(({ learning }) => learning.path);
}

test.each([
  'retry retries retried retrying',
  'validate validation validator validated',
  'config configure configuration',
  'migrate migrations migrated',
  'cache caching cached',
  'run running ran',
  'fail failures failed',
])('one stem for: %s', (words) => {
  expect(new Set(words.split(' ').map(stem)).size).toBe(1);
});

test.each([{ title: 'Webhooks' }, { tags: ['webhook'] }, { module: 'Webhooks' }, { symptoms: ['No webhook came'] }])(
  '%o weighs more than the body',
  (fields) => {
    const files = {
      a: learningFile({}, 'A webhook, and another webhook.'),
      b: learningFile(fields),
      c: learningFile(),
    };
    expect(ranking(files, 'webhook')).toEqual(['b', 'a']);
  },
);

test.each([
  ['parseHTTPHeaders', 'http header'],
  ['max_retry_count', 'maxRetryCount'],
  ['TypeScript', 'typescript'],
  ['login', 'cannot log in'],
  ['café', 'cafe'],
  ['数据库连接超时', '连接'],
  ['latency', 'slow'],
])('%s is found by %s', (written, query) => {
  expect(ranking({ x: learningFile(), y: learningFile({}, written) }, query)).toEqual(['y']);
});

test.each(['---\nA deadlock.\n---\n', '---\n  title: A deadlock\n---\n', '---\ntitle: A deadlock\n'])(
  'finds what %j holds in place of front matter',
  (text) => {
    expect(ranking({ a: learningFile(), b: text }, 'deadlock')).toEqual(['b']);
  },
);

test('a stale file ranks lower, a synonym counts less, and stop words find nothing', () => {
  const files = { a: learningFile({ status: 'stale' }, 'The deadlock'), b: learningFile({}, 'The deadlock') };
  expect(ranking(files, 'deadlock')).toEqual(['b', 'a']);
  expect(ranking(files, 'what is the')).toEqual([]);
  expect(ranking({ a: 'latency', b: 'slowing' }, 'slow')).toEqual(['b', 'a']);
});

test.each([
  ['---\r\ntitle: Fix #12: a `b`\r\ntags: [a\r\n---\r\n', 'Fix #12: a `b`'],
  ['---\ntitle: "Say \\"no\\""\n---\n', 'Say "no"'],
  ['---\ntitle: >\n  Two\n  lines\n---\n', 'Two lines'],
  ['---\rtitle: >\r  Two\r  lines\r---\r', 'Two lines'],
  ['A heading\r===\r', 'A heading'],
  ['# A heading\n', 'A heading'],
  ['```sh\n# a comment\n```\n', 'by file name'],
])('the title of %j', (text, title) => {
  expect(titleOf(readLearning('docs/by-file-name.md', text))).toBe(title);
});
