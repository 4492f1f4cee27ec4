import { expect, it } from 'vitest';
import { secondsToWait } from '../../../src/hosts/github/client.ts';

const answer = (status: number, message: string, headers = {}) => Response.json({ message }, { status, headers });

it.each([
  ['retry-after before all else', answer(403, '', { 'retry-after': '7', 'x-ratelimit-remaining': '0' }), 0, 7],
  ['a reset that has passed', answer(403, '', { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' }), 0, 1],
  ['a minute when it is not told', answer(403, 'You have exceeded a secondary rate limit'), 0, 60],
  ['longer each time', answer(429, ''), 2, 240],
  [
    'nothing for a missing permission',
    answer(403, 'Resource not accessible', { 'x-ratelimit-remaining': '9' }),
    0,
    undefined,
  ],
  ['nothing for the last allowed request', answer(200, '', { 'x-ratelimit-remaining': '0' }), 0, undefined],
])('a rate limit: %s', async (_name, response, earlierWaits, seconds) => {
  expect(await secondsToWait(response, earlierWaits)).toBe(seconds);
});
