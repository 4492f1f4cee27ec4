import { identity } from '../remote.ts';
import { found, refuse } from './refusal.ts';

export function gitDataRoutes(github) {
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
