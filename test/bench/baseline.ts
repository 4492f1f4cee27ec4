// The published protocol: one fixer at a time, who runs the suite before and after its change.
// Every doubt goes the baseline's way. It has no orchestrating model, reviewer, sandbox or HTTP between it and the replies.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Reply } from '../support/model.ts';
import { SUITE_COMMAND } from './generated-app.ts';
import type { Asked } from './script.ts';

interface Repo {
  root: string;
  git(...args: string[]): string;
}

/** Runs the suite, and gives the titles of its tests by outcome. */
export function runSuite(root: string) {
  const { stdout } = spawnSync(SUITE_COMMAND, { cwd: root, shell: true, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const titles = (outcome: string) =>
    [...stdout.matchAll(new RegExp(`^ +${outcome} \\d+ - (.*)$`, 'gm'))].map((match) => match[1]);
  return { passed: titles('ok'), failed: titles('not ok') };
}

export async function publishedLoop(repo: Repo, model: (turn: Asked) => Promise<Reply>): Promise<void> {
  let { failed } = runSuite(repo.root);

  const tools = {
    search: ({ pattern }) => repo.git('grep', '-nE', pattern.replace('\\b', '')),
    read_file: ({ path }) => readFileSync(join(repo.root, path), 'utf8'),
    edit_file: (edit) => writeFileSync(join(repo.root, edit.path), tools.read_file(edit).replace(edit.old, edit.new)),
    run_tests: () => ({ failed } = runSuite(repo.root)),
  };

  while (failed.length > 0) {
    tools.run_tests();
    const [target] = failed;
    for (let index = 0; ; index++) {
      const [{ name, input }] = (await model({ prompt: `Target: ${target}`, index, answerFields: ['outcome'] })).tools;
      if (name === 'submit') break;
      tools[name](input);
    }
    if (failed.includes(target)) throw new Error(`The baseline did not fix ${target}.`);
    repo.git('-c', 'user.name=Sam', '-c', 'user.email=sam@example.com', 'commit', '-qam', `Fix ${target}`);
  }
}
