import { onTestFinished, vi } from 'vitest';
import { parse } from 'yaml';
import { readFileSync } from 'node:fs';
import { startApp } from '../support/app.ts';
import { deliver, type GitHub, type GitHubEvent, startGitHub } from '../support/github/index.ts';

export const manifest = parse(readFileSync(new URL('../../app/app.yml', import.meta.url), 'utf8'));

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** The stand-in, with an issue and a pull request. The App has only the permissions that app.yml asks for. */
export async function openGitHub(options?: Parameters<typeof startGitHub>[0]) {
  const github = await startGitHub(options);
  onTestFinished(() => github.close());
  github.app.permissions = manifest.default_permissions;
  github.runName = ({ number, job, key }) => `slicewright-${number} ${job} ${key}`;
  github.push(github.repository.default_branch, { 'README.md': 'A shop\n' });
  const openPull = (head: string, more = {}) => {
    github.push(head, { 'change.txt': head });
    return github.openPull({ head, ...more });
  };
  return { github, openPull, issue: github.openIssue({ body: 'Take cards' }), pull: openPull('feat(x)-größe#2') };
}

export async function openApp(github: GitHub, env = {}) {
  const app = await startApp({ ...github.appEnv, ...env });
  onTestFinished(() => void app.child.kill('SIGKILL'));

  /** Delivers an event until the App confirms it, as the sweep would. Gives the last status. */
  async function send(event: GitHubEvent) {
    for (;;) {
      const { status } = await deliver(app.url, event);
      if (status !== 202) return status;
    }
  }
  return { ...app, send };
}

export async function setUp(options?: Parameters<typeof startGitHub>[0]) {
  const world = await openGitHub(options);
  return { ...world, app: await openApp(world.github) };
}
