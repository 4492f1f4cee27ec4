// What the demo runs on: the GitHub stand-in, the real App, the built Action and a model, all on loopback.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startApp } from '../../test/support/app.ts';
import { deliver, type GitHubEvent, startAction, startGitHub } from '../../test/support/github/index.ts';
import { startModel } from '../../test/support/model.ts';
import { fixReply } from './recording/fixes.ts';
import { planReply } from './recording/plan.ts';
import { addDependencies } from './sample-app.ts';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const DISPATCH_SECONDS = 120;

export type Stage = Awaited<ReturnType<typeof openStage>>;

export interface StageOptions {
  /** The Action's inputs for the real API. Without them the recording answers. */
  live?: Record<string, string>;
  /** Gets each line of the Action's log. */
  log(line: string): void;
  /** Gets each thing to undo when the demo ends, however it ends. */
  atEnd(undo: () => void): void;
}

export async function openStage({ live, log, atEnd }: StageOptions) {
  const github = await startGitHub();
  atEnd(github.close);

  const build = (...args: string[]) => execFileSync(process.execPath, args, { cwd: PROJECT, stdio: 'inherit' });
  const bundle = join(github.folder, 'bundle');
  build('scripts/bundle.js', '--out', bundle);
  if (!existsSync(join(PROJECT, 'dist/app.js'))) build('scripts/build.js');

  const model = live ? undefined : await startModel(async (turn) => (await planReply(turn)) ?? fixReply(turn));
  const app = await startApp(github.appEnv);
  atEnd(() => app.child.kill('SIGKILL'));

  /** Plays the runner. The sample app's dependencies are in place, as they would be after a cache step. */
  async function runWorkflow(event: GitHubEvent, run?: { id: number }) {
    const workspace = mkdtempSync(join(github.folder, 'workspace-'));
    addDependencies(workspace);
    let partLine = '';
    const onLog = (text: string) => {
      const lines = (partLine + text).split('\n');
      partLine = lines.pop();
      // A line that starts with :: speaks to the runner, and one of them holds the key to be masked.
      for (const line of lines) if (line.trim() && !line.startsWith('::')) log(line);
    };
    const action = startAction(github, event, { project: PROJECT, bundle, workspace, run, model, inputs: live, onLog });
    atEnd(() => action.child.kill('SIGKILL'));
    const { result, summary } = await action.done;
    if (model?.faults.length) throw new Error(`The recording does not fit this run:\n${model.faults.join('\n')}`);
    if (!result) throw new Error('The Action gave no result.');
    if ('error' in result) throw new Error(result.report);
    return { result, summary };
  }

  /** Sends the event to the App as a signed webhook, and runs the workflow that the App dispatches. */
  async function throughApp(event: GitHubEvent) {
    const dispatched = new Promise<{ id: number }>((resolve, reject) => {
      github.onDispatch = resolve;
      const giveUp = () => reject(new Error(`The App dispatched no workflow. Its log:\n${app.log()}`));
      setTimeout(giveUp, DISPATCH_SECONDS * 1000).unref();
    });
    const [run] = await Promise.all([dispatched, deliver(app.url, event)]);
    return runWorkflow(github.dispatchEvent(run), run);
  }

  return { github, runWorkflow, throughApp };
}
