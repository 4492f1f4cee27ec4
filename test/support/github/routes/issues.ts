import { byId, checked, found, invalid } from './refusal.ts';

export function issueRoutes(github) {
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
