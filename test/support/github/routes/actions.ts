import { byId, invalid, refuse } from './refusal.ts';

export function actionsRoutes(github) {
  const runs = ({ query }) => ({
    key: 'workflow_runs',
    list: github.runs.filter((run) => !query.status || run.status === query.status).toReversed(),
  });
  const annotated = ({ output }) =>
    output?.annotations?.length > 50 ? invalid('Only 50 annotations are allowed') : (output?.annotations ?? []);
  return [
    [
      'POST ~/actions/workflows/:workflow/dispatches',
      'actions',
      ({ workflow, body: { ref, inputs = {}, return_run_details }, caller }) => {
        if (!github.workflows.includes(workflow)) refuse(404, 'Not Found');
        if (!github.resolve(ref)) refuse(422, `No ref found for: ${ref}`);
        if (Object.keys(inputs).length > 10 || JSON.stringify(inputs).length > 65_535)
          refuse(422, 'inputs are too large');
        if (Object.values(inputs).some((value) => typeof value !== 'string')) refuse(422, 'Invalid value for input');
        const run = github.addRun({
          ref,
          inputs,
          actor: caller.login,
          status: 'queued',
          display_title: github.runName(inputs),
        });
        setImmediate(() => github.onDispatch(run));
        const details = { workflow_run_id: run.id, run_url: run.html_url, html_url: run.html_url };
        return return_run_details && !github.enterprise ? details : [204];
      },
    ],
    ['GET ~/actions/runs', 'actions', runs],
    ['GET ~/actions/workflows/:workflow/runs', 'actions', runs],
    ['GET ~/actions/runs/:id', 'actions', ({ id }) => byId(github.runs, id)],
    [
      'POST ~/actions/runs/:id/cancel',
      'actions',
      ({ id }) => {
        const run = byId(github.runs, id);
        if (run.status === 'completed') refuse(409, 'Cannot cancel a workflow run that is completed.');
        run.conclusion = 'cancelled';
        if (run.interrupt) run.interrupt();
        else run.status = 'completed';
        return [202, {}];
      },
    ],
    [
      'POST ~/check-runs',
      'checks',
      ({ body }) => {
        if (!github.resolve(`${body.head_sha}^{commit}`)) refuse(422, `No commit found for SHA: ${body.head_sha}`);
        if (body.output?.summary.length > 65_535) invalid('summary is too long');
        github.checkRuns.push({ ...body, id: github.nextId(), annotations: annotated(body) });
        return [201, github.checkRuns.at(-1)];
      },
    ],
    [
      'PATCH ~/check-runs/:id',
      'checks',
      ({ id, body }) => {
        const check = byId(github.checkRuns, id);
        return Object.assign(check, body, { annotations: [...check.annotations, ...annotated(body)] });
      },
    ],
  ];
}
