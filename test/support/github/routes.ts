// The REST routes. Each is [method and path, the permission that it needs, its handler]; `~` is the repository.
import { identity } from './remote.ts';
import { INSTALLATION_ID } from './world.ts';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: object[],
  ) {
    super(message);
  }
}

function refuse(status: number, message: string, errors?: object[]): never {
  throw new Refusal(status, message, errors);
}
const found = <T>(thing: T) => thing ?? refuse(404, 'Not Found');
const invalid = (message: string, code = 'custom') => refuse(422, 'Validation Failed', [{ code, message }]);
const byId = (things, id) => found(things.find((thing) => thing.id === Number(id)));

const LEGACY_PERMISSION = { admin: 'admin', maintain: 'write', write: 'write', triage: 'read', read: 'read' };

function checked(body: string) {
  if (body?.length > 65_536) invalid('Body is too long (maximum is 65536 characters)');
  return body;
}

/** A handler gives a body, or [status, body]. `{ list }` is paged. */
export const routesOf = (github) => [
  ...appRoutes(github),
  ...issueRoutes(github),
  ...pullRoutes(github),
  ...actionsRoutes(github),
  ...gitDataRoutes(github),
];

const appRoutes = (github) => [
  ['GET /app', 'jwt', () => ({ id: github.app.id, slug: github.app.slug })],
  [
    'GET ~/installation',
    'jwt',
    () => ({ id: INSTALLATION_ID, app_slug: github.app.slug, permissions: github.app.permissions }),
  ],
  [
    `POST /app/installations/${INSTALLATION_ID}/access_tokens`,
    'jwt',
    ({ body }) => {
      const granted = github.app.permissions;
      const asked = Object.entries(body.permissions ?? {});
      if (asked.some(([name, level]) => granted[name] !== level && granted[name] !== 'write')) {
        refuse(422, 'The permissions requested are not granted to this installation.');
      }
      const permissions = body.permissions ?? granted;
      const expires = Date.now() + github.app.tokenSeconds * 1000;
      const token = github.mintToken(`${github.app.slug}[bot]`, permissions, expires);
      return [201, { token, permissions, expires_at: new Date(expires).toISOString() }];
    },
  ],
  ['DELETE /installation/token', '', ({ caller }) => ((caller.revoked = true), [204])],
  ['GET /app/hook/deliveries', 'jwt', () => ({ list: github.deliveries })],
  [
    'POST /app/hook/deliveries/:id/attempts',
    'jwt',
    ({ id }) => (github.redelivered.push(byId(github.deliveries, id).id), [202, {}]),
  ],
  // An installation's token, GITHUB_TOKEN included, belongs to no user.
  [
    'GET /user',
    '',
    ({ caller }) =>
      caller.login.endsWith('[bot]')
        ? refuse(403, 'Resource not accessible by integration')
        : github.user(caller.login),
  ],
  ['GET ~', '', () => github.repository],
  [
    'GET ~/activity',
    'contents',
    ({ query }) => ({ list: github.activity.filter(({ ref }) => ref === query.ref).toReversed() }),
  ],
  [
    'GET ~/collaborators/:login/permission',
    '',
    ({ login }) => {
      const role_name = github.permissions[login] ?? refuse(404, `${login} is not a user`);
      return { permission: LEGACY_PERMISSION[role_name], role_name, user: github.user(login) };
    },
  ],
];

function issueRoutes(github) {
  const issue = (number) => found(github.issues.get(Number(number)));
  const on = (number) => (thing) => thing.number === issue(number).number;
  const react = (target, { body, caller }) => {
    const reaction = { ...target, content: body.content, login: caller.login };
    const isNew = !github.reactions.some((other) => JSON.stringify(other) === JSON.stringify(reaction));
    if (isNew) github.reactions.push(reaction);
    return [isNew ? 201 : 200, { id: github.nextId(), content: body.content }];
  };
  return [
    ['GET ~/issues/comments/:id', 'issues', ({ id }) => byId(github.comments, id)],
    [
      'PATCH ~/issues/comments/:id',
      'issues',
      ({ id, body }) =>
        Object.assign(byId(github.comments, id), { body: checked(body.body), updated_at: github.now() }),
    ],
    [
      'DELETE ~/issues/comments/:id',
      'issues',
      ({ id }) => (github.comments.splice(github.comments.indexOf(byId(github.comments, id)), 1), [204]),
    ],
    [
      'POST ~/issues/comments/:id/reactions',
      'issues',
      (call) => react({ comment: byId(github.comments, call.id).id }, call),
    ],
    ['POST ~/issues/:number/reactions', 'issues', (call) => react({ issue: issue(call.number).number }, call)],
    ['GET ~/issues/:number', 'issues', ({ number }) => github.issueJson(issue(number))],
    [
      'GET ~/issues/:number/comments',
      'issues',
      ({ number, query }) => ({
        list: github.comments.filter(on(number)).filter(({ updated_at }) => updated_at >= (query.since ?? '')),
      }),
    ],
    [
      'POST ~/issues/:number/comments',
      'issues',
      ({ number, body, caller }) => [201, github.addComment(issue(number).number, checked(body.body), caller.login)],
    ],
    ['GET ~/issues/:number/events', 'issues', ({ number }) => ({ list: github.issueEvents.filter(on(number)) })],
    [
      'DELETE ~/issues/:number/labels/:name',
      'issues',
      ({ number, name }) => {
        const { labels } = issue(number);
        labels.splice(
          labels.indexOf(found(labels.find((label) => label.name.toLowerCase() === name.toLowerCase()))),
          1,
        );
        return [200, labels];
      },
    ],
    ['GET ~/labels', 'issues', () => ({ list: [...github.labels.values()] })],
    [
      'POST ~/labels',
      'issues',
      ({ body }) => {
        if (github.labels.has(body.name.toLowerCase())) invalid('name', 'already_exists');
        if (body.description?.length > 100) invalid('description is too long (maximum is 100 characters)');
        github.labels.set(body.name.toLowerCase(), { id: github.nextId(), ...body });
        return [201, body];
      },
    ],
  ];
}

function pullRoutes(github) {
  const all = () => [...github.issues.values()].filter((issue) => issue.pull);
  const pull = (number) => found(all().find((issue) => issue.number === Number(number)));
  const openFrom = (head?: string) =>
    all().filter(
      ({ state, pull }) => state === 'open' && (!head || (!pull.fork && head === `${github.owner}:${pull.head}`)),
    );
  return [
    ['GET ~/pulls', 'pull_requests', ({ query }) => ({ list: openFrom(query.head).map(github.pullJson) })],
    // The one GraphQL call that is served: markPullRequestReadyForReview.
    [
      'POST /api/graphql',
      'pull_requests',
      ({ body }) => ((pull(body.variables.id.slice(3)).pull.draft = false), { data: {} }),
    ],
    ['GET ~/pulls/:number', 'pull_requests', ({ number }) => github.pullJson(pull(number))],
    [
      'POST ~/pulls',
      'pull_requests',
      ({ body, caller }) => {
        if (caller.login === 'github-actions[bot]' && !github.actionsMayOpenPulls) {
          refuse(403, 'GitHub Actions is not permitted to create or approve pull requests.');
        }
        if (!github.resolve(`refs/heads/${body.head}`)) invalid('head is invalid', 'invalid');
        if (openFrom(`${github.owner}:${body.head}`).length) invalid(`A pull request already exists for ${body.head}.`);
        return [
          201,
          github.pullJson(pull(github.openPull({ ...body, body: checked(body.body), login: caller.login }))),
        ];
      },
    ],
    [
      'PATCH ~/pulls/:number',
      'pull_requests',
      ({ number, body }) =>
        github.pullJson(Object.assign(pull(number), body, body.body && { body: checked(body.body) })),
    ],
  ];
}

function actionsRoutes(github) {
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

function gitDataRoutes(github) {
  const { remote } = github;
  const known = (oid) => remote.resolve(`${oid}^{object}`) ?? refuse(422, `${oid} is not a valid object`);
  return [
    [
      'POST ~/git/blobs',
      'contents',
      ({ body }) => [201, { sha: remote.writeBlob(Buffer.from(body.content, body.encoding)) }],
    ],
    [
      'POST ~/git/trees',
      'contents',
      ({ body }) => {
        const entries = body.tree.map(({ path, mode, sha, content }) => {
          if (sha === null && !remote.resolve(`${body.base_tree}:${path}`)) refuse(422, 'GitRPC::BadObjectState');
          if (sha && mode !== '160000') known(sha);
          return { path, mode, oid: content === undefined ? sha : remote.writeBlob(content) };
        });
        return [201, { sha: remote.writeTree(body.base_tree && known(body.base_tree), entries) }];
      },
    ],
    [
      'POST ~/git/commits',
      'contents',
      ({ body, caller }) => {
        const parents = (body.parents ?? []).flatMap((parent) => ['-p', known(parent)]);
        const env = identity(
          body.author?.name ?? caller.login,
          body.author?.email ?? `${caller.login}@users.noreply.github.com`,
        );
        const sha = remote.run(['commit-tree', known(body.tree), ...parents], { input: body.message, env });
        const verified = !body.author && !body.committer && !body.signature;
        if (verified) github.verified.add(sha);
        return [201, { sha, tree: { sha: body.tree }, verification: { verified } }];
      },
    ],
    [
      'POST ~/git/refs',
      'contents',
      ({ body: { ref, sha } }) => {
        if (remote.resolve(ref)) refuse(422, 'Reference already exists');
        remote.git('update-ref', ref, known(sha));
        return [201, { ref, object: { sha } }];
      },
    ],
    [
      'PATCH ~/git/refs/*ref',
      'contents',
      ({ ref, body: { sha, force } }) => {
        const old = remote.resolve(`refs/${ref}`) ?? refuse(422, 'Reference does not exist');
        if (!force && remote.git('rev-list', '-1', old, `^${known(sha)}`)) refuse(422, 'Update is not a fast forward');
        remote.git('update-ref', `refs/${ref}`, sha);
        return { ref: `refs/${ref}`, object: { sha } };
      },
    ],
    [
      'GET ~/contents/*path',
      'contents',
      ({ path, query }) => {
        const sha = found(remote.resolve(`${query.ref ?? 'HEAD'}:${path}`));
        const content = Buffer.from(`${remote.git('cat-file', 'blob', sha)}\n`).toString('base64');
        return { type: 'file', path, sha, encoding: 'base64', content };
      },
    ],
  ];
}
