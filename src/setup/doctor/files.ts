import { parseDocument } from 'yaml';
import { CONFIG_PATH } from '../../config/read.ts';
import type { Config } from '../../config/schema.ts';
import type { Environment } from '../../repo/git.ts';
import { matcher } from '../../repo/paths.ts';
import type { ProjectFiles } from '../../suite/runners/runner.ts';
import { WORKFLOW_PATH } from '../../triggers/dispatch.ts';
import { NO_HOME } from '../workflow.ts';
import type { Check } from './check.ts';

/** What the schema cannot know: whether the globs and variables that a valid config names exist. */
export function checkConfig(config: Config, { paths }: ProjectFiles, env: Environment): Check[] {
  const name = 'config';
  const detail = paths.includes(CONFIG_PATH) ? `${CONFIG_PATH} is valid.` : 'There is none, so the defaults apply.';
  const idle = Object.entries(config.scope).flatMap(([key, globs]) =>
    globs
      .filter((glob) => !glob.startsWith('!') && !paths.some(matcher([glob])))
      .map((glob) => `scope.${key}: ${glob}`),
  );
  const unset = config.suite.env.filter((variable) => env[variable] === undefined);
  const warn = (what: string, fix: string): Check => ({ name, status: 'warning', detail: what, fix });
  return [
    { name, status: 'ok', detail },
    ...idle.map((glob) => warn(`${glob} matches no file.`, "Write globs from the repository's root, as in src/**.")),
    ...unset.map((variable) =>
      warn(
        `suite.env names ${variable}, which is not set.`,
        "Export it here, and give it under the workflow step's `env`.",
      ),
    ),
  ];
}

export async function checkWorkflow(project: ProjectFiles): Promise<Check> {
  const name = 'workflow';
  const text = await project.read(WORKFLOW_PATH);
  if (text === undefined) {
    const detail = `There is no ${WORKFLOW_PATH}, so jobs run only from the terminal.`;
    return { name, status: 'warning', detail, fix: 'Run `slicewright init`.' };
  }
  const [broken] = parseDocument(text).errors;
  if (broken) {
    const detail = `${WORKFLOW_PATH}:${broken.linePos?.[0].line ?? 1} is not valid YAML.`;
    return { name, status: 'fault', detail, fix: 'Mend that line, or delete the file and run `slicewright init`.' };
  }
  if (text.includes(`uses: ${NO_HOME}`)) {
    const fix = `In ${WORKFLOW_PATH}, set \`uses\` to your copy of Slicewright on GitHub.`;
    return { name, status: 'warning', detail: "The Action's address is still a placeholder.", fix };
  }
  return { name, status: 'ok', detail: `${WORKFLOW_PATH} is in place.` };
}
