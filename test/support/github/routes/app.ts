import { INSTALLATION_ID } from '../world.ts';
import { byId, refuse } from './refusal.ts';

const LEGACY_PERMISSION = { admin: 'admin', maintain: 'write', write: 'write', triage: 'read', read: 'read' };

export const appRoutes = (github) => [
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
