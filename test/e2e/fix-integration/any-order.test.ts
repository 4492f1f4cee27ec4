import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edit, FIXED, fixingModel, GENUINE, PARKED, targetOf } from '../../support/fixing.ts';
import { call } from '../../support/model.ts';
import { runCli, scratchRepo } from '../../support/scratch.ts';

// Each part has a test and a fix. `a` and `b` are on one line, so their fixes conflict. `c` and `d` merge cleanly,
// and together break the test `guard`. The fix for `e` breaks `guard` by itself.
const PARTS = ['a', 'b', 'c', 'd', 'e', 'f'];
const fileOf = (part: string) => `src/${part === 'a' || part === 'b' ? 'ab' : part}.txt`;
const SUITE = `on() { grep -q "$1=on" src/*; }
say() { if [ $1 = 0 ]; then echo "ok - $2"; else printf 'not ok - %s\\n  ---\\n  message: part %s is off\\n  ...\\n' $2 $2; fi; }
echo 1..7
for part in ${PARTS.join(' ')}; do on $part; say $? $part; done
! on e && ! { on c && on d; }; say $? guard
`;
const FILES = {
  ...Object.fromEntries(PARTS.map((part) => [fileOf(part), `${part}=off\n`])),
  'src/ab.txt': 'a=off b=off\n',
  'test/suite.sh': SUITE,
};

const schedule = fc.record({
  workers: fc.integer({ min: 2, max: 6 }),
  order: fc.shuffledSubarray(PARTS, { minLength: PARTS.length }),
  reviews: fc.shuffledSubarray(PARTS, { minLength: PARTS.length }),
  testsFirst: fc.subarray(PARTS),
});

test.each(fc.sample(schedule, { seed: 8, numRuns: 6 }))(
  'no commit regresses a test and no fix is lost: %j',
  async ({ workers, order, reviews, testsFirst }) => {
    const repo = scratchRepo(FILES, { suite: { command: 'sh test/suite.sh' }, limits: { workers } });
    const model = await fixingModel(
      async (turn) => {
        const part = targetOf(turn);
        const change = edit(`${part}=off`, `${part}=on`, fileOf(part));
        // A fixer that hears of a regression parks, so that the loop does not stall.
        if (turn.index === 0)
          return { tools: [change, ...(part === 'e' || testsFirst.includes(part) ? [call('run_tests')] : [])] };
        await sleep(order.indexOf(part) * 60);
        return { tools: [turn.results.at(-1).text.includes('regression') ? PARKED : FIXED] };
      },
      async (turn) => {
        await sleep(reviews.findIndex((part) => turn.prompt.includes(`+${part}=on`)) * 40);
        return GENUINE;
      },
    );
    const { json } = await runCli(repo.root, ['fix-integration', '--json'], { model });

    const passingAt = (commit: string) => {
      const source = repo.git('grep', '-h', '=', commit, '--', 'src');
      const on = PARTS.filter((part) => source.includes(`${part}=on`));
      return on.includes('e') || (on.includes('c') && on.includes('d')) ? on : [...on, 'guard'];
    };
    const history = repo.git('rev-list', '--reverse', 'HEAD').split('\n').map(passingAt);
    for (const [i, passing] of history.slice(1).entries()) {
      expect(passing).toEqual(expect.arrayContaining(history[i]));
      expect(passing.length).toBe(history[i].length + 1);
    }
    expect(history.at(-1).join(' ')).toMatch(/^a b [cd] f guard$/);
    expect(json.fixed.map(({ test }) => test).sort()).toEqual(history.at(-1).slice(0, -1));
    for (const { test, commit } of json.fixed) expect(passingAt(commit)).toContain(test);
    expect(json.final).toEqual({ passed: 5, failed: 2, skipped: 0 });
  },
);
