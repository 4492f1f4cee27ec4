// Runs the built Action as a runner would: inputs and files through the environment, main and then post.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parse } from 'yaml';
import { gitEnv } from './remote.ts';
import type { GitHubEvent } from './world.ts';

export interface ActionOptions {
  /** The step's `with`. */
  inputs?: Record<string, string>;
  /** The model stand-in, which sets the key and the base URL. */
  model?: { url: string };
  env?: Record<string, string>;
  /** An empty folder, unless a checkout is given. */
  workspace?: string;
  /** The project's folder, which holds action.yml. */
  project?: string;
  /** The bundle's folder: action/dist, or under vitest a fresh build, so that no test runs a stale one. */
  bundle?: string;
  /** The run that a dispatch made. Without it, a new one is listed. */
  run?: { id: number };
  onLog?: (text: string) => void;
}

/** Reads a file of `name=value` and `name<<DELIMITER` entries. */
function readCommands(path: string): Record<string, string> {
  const entries = readFileSync(path, 'utf8').matchAll(/^([\w-]+)(?:<<(.+)\n([^]*?)\n\2|=(.*))$/gm);
  return Object.fromEntries([...entries].map(([, name, , block, line]) => [name, block ?? line]));
}

export function startAction(github, event: GitHubEvent, options: ActionOptions = {}) {
  const { project = process.cwd(), bundle = process.env.SLICEWRIGHT_TEST_BUNDLE ?? 'action/dist', model } = options;
  const manifest = parse(readFileSync(join(project, 'action.yml'), 'utf8'));
  const machine = mkdtempSync(join(github.folder, 'runner-'));
  const temp = join(machine, '_temp');
  const workspace = options.workspace ?? join(machine, 'workspace');
  for (const folder of [join(temp, '_runner_file_commands'), join(machine, 'home'), workspace]) {
    mkdirSync(folder, { recursive: true });
  }
  writeFileSync(join(temp, 'event.json'), JSON.stringify(event.payload));
  const { number } = event.payload.issue ?? event.payload.pull_request ?? event.payload.inputs ?? {};
  const display_title = github.runName({ number, job: event.name, key: event.id });
  const run = Object.assign(options.run ?? github.addRun({ event: event.name, display_title }), {
    status: 'in_progress',
  });

  const inputs = {
    ...Object.fromEntries(Object.entries(manifest.inputs).map(([name, input]) => [name, input.default ?? ''])),
    'github-token': github.token,
    // Nothing listens on port 9, so a test that gives no model can never reach the real one.
    'anthropic-base-url': model?.url ?? 'http://127.0.0.1:9',
    ...(model && { 'anthropic-api-key': 'dummy-model-key-for-tests' }),
    ...options.inputs,
  };
  const prefixed = (prefix: string, values: object, cased = (name: string) => name) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + cased(name), value]));
  const env = {
    ...gitEnv,
    ...{
      HOME: join(machine, 'home'),
      CI: 'true',
      RUNNER_TEMP: temp,
      RUNNER_OS: 'Linux',
      RUNNER_ENVIRONMENT: 'self-hosted',
    },
    ...prefixed('INPUT_', inputs, (name) => name.toUpperCase()),
    ...prefixed('GITHUB_', {
      ACTIONS: 'true',
      ACTOR: event.payload.sender?.login ?? 'maintainer',
      API_URL: github.apiUrl,
      SERVER_URL: github.url,
      EVENT_NAME: event.name,
      EVENT_PATH: join(temp, 'event.json'),
      REPOSITORY: github.repository.full_name,
      REF: `refs/heads/${github.repository.default_branch}`,
      RUN_ID: String(run.id),
      RUN_ATTEMPT: '1',
      WORKFLOW_REF: `${github.repository.full_name}/.github/workflows/slicewright.yml@refs/heads/${github.repository.default_branch}`,
      WORKSPACE: workspace,
    }),
    ...options.env,
  };

  let log = '';
  function step(name: 'main' | 'post', state = {}) {
    const kinds = ['OUTPUT', 'STATE', 'STEP_SUMMARY', 'ENV', 'PATH'];
    const files = Object.fromEntries(
      kinds.map((kind) => [kind, join(temp, '_runner_file_commands', `${name}_${kind}`)]),
    );
    for (const path of Object.values(files)) writeFileSync(path, '');
    const entry = resolve(project, bundle, basename(manifest.runs[name]));
    if (!existsSync(entry)) throw new Error(`${entry} is missing. Build it with scripts/bundle.js.`);
    const child = spawn(process.execPath, [entry], {
      cwd: workspace,
      env: { ...env, ...prefixed('GITHUB_', files), ...prefixed('STATE_', state) },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => ((log += text), options.onLog?.(text)));
    }
    return { child, files, exit: once(child, 'close').then(([code]) => code as number | null) };
  }

  const main = step('main');
  Object.defineProperty(run, 'interrupt', { value: () => main.child.kill('SIGINT'), configurable: true });
  const done = main.exit.then(async (code) => {
    // A test that ended early has taken the machine away.
    if (!existsSync(machine)) return undefined;
    const post = step('post', readCommands(main.files.STATE));
    const postCode = await post.exit;
    Object.assign(run, { status: 'completed', conclusion: run.conclusion ?? (code === 0 ? 'success' : 'failure') });
    const outputs = readCommands(main.files.OUTPUT);
    const summary = [main, post].map(({ files }) => readFileSync(files.STEP_SUMMARY, 'utf8')).join('');
    const result = outputs.result ? JSON.parse(outputs.result) : undefined;
    return { code, postCode, log, outputs, result, summary, workspace, run };
  });
  return { child: main.child, run, workspace, done };
}

export const runAction = (github, event: GitHubEvent, options?: ActionOptions) =>
  startAction(github, event, options).done;
