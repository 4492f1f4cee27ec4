import { lstat, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CONFIG_PATH } from '../config/read.ts';
import { InputError, messageOf } from '../errors.ts';
import type { Repo } from '../repo/repo.ts';
import { detectRunner } from '../suite/detect.ts';
import { WORKFLOW_PATH } from '../triggers/dispatch.ts';
import { configText } from './config-text.ts';
import { findLayout } from './layout.ts';
import { workingFiles } from './project.ts';
import { checkAddress, NO_HOME, schemaUrl, workflowText } from './workflow.ts';

export interface InitOptions {
  action: string;
  app?: boolean;
  force?: boolean;
}

export interface InitResult {
  runner: string | null;
  layout: string[];
  /** `kept` is a file that differs from ours and was left as it is. */
  files: { path: string; outcome: 'written' | 'replaced' | 'unchanged' | 'kept' }[];
  /** What is left for the user. */
  next: string[];
}

export async function init(repo: Repo, { action, app = false, force = false }: InitOptions): Promise<InitResult> {
  checkAddress(action);
  const project = await workingFiles(repo);
  const found = await detectRunner(project);
  const layout = findLayout(project.paths);
  const texts = {
    [CONFIG_PATH]: configText(found, layout, schemaUrl(action)),
    [WORKFLOW_PATH]: workflowText(action, app),
  };

  const files: InitResult['files'] = [];
  for (const [path, text] of Object.entries(texts)) {
    const exists = await lstat(join(repo.root, path)).then(Boolean, () => false);
    if (exists && (await project.read(path)) === text) files.push({ path, outcome: 'unchanged' });
    else if (exists && !force) files.push({ path, outcome: 'kept' });
    else {
      await save(repo.root, path, text);
      files.push({ path, outcome: exists ? 'replaced' : 'written' });
    }
  }

  const isOurs = (path: string): boolean => files.some((file) => file.path === path && file.outcome !== 'kept');
  const next = [
    !found && isOurs(CONFIG_PATH) && `Set suite.command in ${CONFIG_PATH}.`,
    action.startsWith(NO_HOME) &&
      isOurs(WORKFLOW_PATH) &&
      `In both files, replace ${NO_HOME}slicewright with your copy of Slicewright on GitHub. \`--action OWNER/REPO@REF\` does this for you.`,
    app && 'Install your Slicewright App on this repository.',
    'Add the secret: gh secret set ANTHROPIC_API_KEY',
    'Commit both files to the default branch. `slicewright doctor` checks them first.',
  ];
  return { runner: found?.runner ?? null, layout, files, next: next.filter((step) => step !== false) };
}

/** By rename, so that a failed write loses nothing and a symlink is replaced, not followed. */
async function save(root: string, path: string, text: string): Promise<void> {
  const file = join(root, path);
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(temporary, text, { flag: 'wx' });
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new InputError(
      `Cannot write ${path}: ${messageOf(error)}. Check that its folder is one that you can write to.`,
    );
  }
}
