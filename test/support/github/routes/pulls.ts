import { checked, found, invalid, refuse } from './refusal.ts';

export function pullRoutes(github) {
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
