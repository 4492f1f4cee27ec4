// The workflow that users install is this project's own, so there is one source for both.
import { parseDocument } from 'yaml';
import shipped from '../../.github/workflows/slicewright.yml';
import { InputError } from '../errors.ts';

/** No account on github.com can have this name, so the placeholder can never run a stranger's code. */
export const NO_HOME = 'YOUR_ORG/';
/** The Action's address. Its one home is the `uses` line of the shipped workflow. */
export const DEFAULT_ACTION = /- uses: (\S+)/.exec(shipped)?.[1] ?? '';

const ADDRESS = /^(\w[\w.-]*\/[\w.-]+)@(\w[\w./-]*)$/;
const APP_EVENTS = ['issue_comment', 'issues', 'pull_request'];
const APP_GROUP = "slicewright-${{ inputs.number || 'repository' }}";

export function checkAddress(action: string): void {
  if (ADDRESS.test(action)) return;
  throw new InputError(`"${action}" is not an Action's address. Give OWNER/REPO@REF, as in acme/slicewright@v0.`);
}

export function schemaUrl(action: string): string {
  return action.replace(ADDRESS, 'https://raw.githubusercontent.com/$1/$2/docs/slicewright.schema.json');
}

/** With `app`, the form that only the App and the schedules start, so that nothing runs twice. */
export function workflowText(action: string, app: boolean): string {
  const text = shipped.replace(DEFAULT_ACTION, action);
  if (!app) return text;
  const workflow = parseDocument(text);
  const job = ['jobs', 'slicewright'];
  for (const event of APP_EVENTS) workflow.deleteIn(['on', event]);
  workflow.deleteIn([...job, 'if']);
  // The App cancels runs itself.
  workflow.deleteIn([...job, 'permissions', 'actions']);
  workflow.set(
    'run-name',
    workflow.createNode(`${APP_GROUP} \${{ inputs.job || 'schedule' }} \${{ inputs.key || github.run_id }}`),
  );
  workflow.setIn([...job, 'concurrency', 'group'], workflow.createNode(APP_GROUP));
  Object.assign(workflow.getIn([...job, 'concurrency'], true) as object, {
    commentBefore: ' One queue for each issue or pull request.',
  });
  Object.assign(workflow.getIn(job, true) as object, {
    commentBefore: ' The App reads comments and labels, and starts this.',
  });
  return workflow.toString({ lineWidth: 0 });
}
