import { expect, test } from 'vitest';
import { configSchema } from '../../src/config/schema.ts';
import { LocalRefs } from '../../src/hosts/terminal/refs.ts';
import { upsertRows } from '../../src/plans/indexes.ts';
import { updatePlans } from '../../src/plans/store.ts';
import { Repo } from '../../src/repo/repo.ts';
import { plansBranch } from '../support/plans.ts';
import { cleanEnv, scratchRepo } from '../support/scratch.ts';

test('jobs that race to create the branch lose no file and no row', async () => {
  const scratch = scratchRepo({ 'code.txt': 'code' });
  const config = configSchema.parse({ plans: { branch: 'team/plans' } });
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  await Promise.all(
    names.map(async (name) => {
      const repo = await Repo.open(scratch.root, cleanEnv);
      const host = { kind: 'terminal', refs: new LocalRefs(repo) } as never;
      await updatePlans({ config, repo, host }, `Plan ${name}`, (plans) => {
        plans.write(`draft/${name}/plan.md`, name);
        return upsertRows(plans, 'slices', { name, path: `draft/${name}/plan.md` });
      });
    }),
  );
  const plans = plansBranch(scratch, undefined, 'team/plans');
  expect(plans.paths()).toEqual(['INDEX.md', ...names.map((name) => `draft/${name}/plan.md`), 'sessions/INDEX.md']);
  expect(
    plans
      .read('INDEX.md')
      .match(/(?<=\[)\w(?=\])/g)
      .sort(),
  ).toEqual(names);
  expect(plans.log()).toHaveLength(names.length);
});
