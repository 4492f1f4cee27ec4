// The text of the generated app's files.

const LIST_ROUTE = `
export function list({ query }) {
  const wanted = [...records.values()].filter(({ name }) => name.includes(query.get('search') ?? ''));
  return [200, wanted.slice(0, Number(query.get('limit') ?? 100))];
}
`;

export const routes = (name: string, hasList: boolean) => `// The routes under /${name}.
const records = new Map();
let lastId = 0;

export function create({ body }) {
  if (!body.name) return [400, { code: 'NO_NAME' }];
  const record = { id: ++lastId, name: body.name.trim() };
  records.set(record.id, record);
  return [201, record];
}

export function read({ id }) {
  const found = records.get(id);
  if (!found) return [404, { code: 'NOT_FOUND' }];
  return [200, found];
}

export function update({ id, body }) {
  if (!records.has(id)) return [404, { code: 'NOT_FOUND' }];
  if (!body.name) return [400, { code: 'NO_NAME' }];
  const changed = { id, name: body.name };
  records.set(id, changed);
  return [200, changed];
}

export function remove({ id }) {
  if (!records.delete(id)) return [404, { code: 'NOT_FOUND' }];
  return [200, {}];
}
${hasList ? LIST_ROUTE : ''}`;

export function scenario(name: string, hasList: boolean, testsLogin: boolean): string {
  const status = (request: string, expected: number) => `assert.equal((await api.${request}).status, ${expected});`;
  const body = (request: string, part: string, expected: string) =>
    `assert.equal((await api.${request}).body.${part}, ${expected});`;
  const steps = {
    'creates one': status(`post('', { name: 'First' })`, 201),
    'trims the name': body(`post('', { name: ' Second ' })`, 'name', `'Second'`),
    'needs a name to create': status(`post('', {})`, 400),
    'reads it back': body(`get('/1')`, 'name', `'First'`),
    'refuses an unknown id to read': status(`get('/99')`, 404),
    ...(hasList && {
      'lists all': body(`get('')`, 'length', '2'),
      searches: body(`get('?search=Sec')`, 'length', '1'),
      'keeps to a limit': body(`get('?limit=1')`, 'length', '1'),
    }),
    'renames it': `await api.put('/1', { name: 'Renamed' });\n    ${body(`get('/1')`, 'name', `'Renamed'`)}`,
    'needs a name to update': status(`put('/1', {})`, 400),
    'refuses an unknown id to update': status(`put('/99', { name: 'Nobody' })`, 404),
    'removes it': `await api.delete('/1');\n    ${status(`get('/1')`, 404)}`,
    'refuses a second removal': status(`delete('/1')`, 404),
    ...(testsLogin && { 'needs a login': status(`withoutLogin().get('/2')`, 401) }),
  };
  const tests = Object.entries(steps).map(
    ([title, code]) => `  it('/${name} ${title}', async () => {\n    ${code}\n  });`,
  );
  return `import assert from 'node:assert/strict';
import { clientOf } from '../client/client.js';
import { describe, it } from './runner.js';

const api = clientOf('/${name}', 'token');

describe('${name}', () => {
${tests.join('\n\n')}
});
`;
}

export const app = (
  names: string[],
) => `${names.map((name) => `import * as ${name} from './routes/${name}.js';`).join('\n')}

const resources = { ${names.join(', ')} };
const actions = { GET: 'list', POST: 'create', 'GET id': 'read', 'PUT id': 'update', 'DELETE id': 'remove' };

export function answer({ method, url, headers }, body) {
  if (!headers.authorization) return [401, { code: 'NO_LOGIN' }];
  const { pathname, searchParams: query } = new URL(url, 'http://localhost');
  const [, name, id] = pathname.split('/');
  return resources[name][actions[id ? method + ' id' : method]]({ id: Number(id), query, body });
}
`;

export const SERVER = `import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { answer } from './app.js';

const server = createServer(async (request, response) => {
  const [status, body] = answer(request, JSON.parse((await text(request)) || '{}'));
  response.writeHead(status).end(JSON.stringify(body ?? null));
});
server.on('connection', (socket) => socket.unref());
await once(server.listen(0, '127.0.0.1').unref(), 'listening');
export const origin = 'http://127.0.0.1:' + server.address().port;
`;

export const OVER_HTTP = `import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { origin } from '../api/server.js';

async function exchange({ url, ...options }, body) {
  const [response] = await once(request(origin + url, options).end(JSON.stringify(body)), 'response');
  return [response.statusCode, await json(response)];
}`;

export const IN_PROCESS = `import { answer as exchange } from '../api/app.js';`;

export const client = (exchange: string) => `${exchange}

export function clientOf(base, token) {
  const send = (method) => async (path, sent) => {
    const headers = token ? { authorization: 'Bearer ' + token } : {};
    const [status, body] = await exchange({ method, url: base + path, headers }, sent);
    return { status, body };
  };
  const withoutLogin = () => clientOf(base);
  return { get: send('GET'), post: send('POST'), put: send('PUT'), delete: send('DELETE'), withoutLogin };
}
`;

export const suite = (names: string[], runLog: string) => `import { appendFileSync } from 'node:fs';
${names.map((name) => `import './${name}.test.js';`).join('\n')}

process.on('exit', () => appendFileSync(${JSON.stringify(runLog)}, performance.now() + '\\n'));
`;

export const NODE_TEST = `export { describe, it } from 'node:test';\n`;

/** Prints the TAP that node:test prints, in a fraction of its time. */
export const LIGHT_RUNNER = String.raw`const scenarios = [];
export const describe = (name, define) => (scenarios.push({ name, tests: [] }), define());
export const it = (name, run) => scenarios.at(-1).tests.push({ name, run });

const point = (failed, i, name) => (failed ? 'not ok ' : 'ok ') + (i + 1) + ' - ' + name;

process.once('beforeExit', async () => {
  const lines = ['TAP version 13'];
  for (const [n, { name, tests }] of scenarios.entries()) {
    let anyFailed = false;
    lines.push('# Subtest: ' + name);
    for (const [i, test] of tests.entries()) {
      const error = await test.run().catch((thrown) => thrown);
      const failure = error ? ['error: ' + JSON.stringify(error.message), 'stack: ' + JSON.stringify(error.stack)] : [];
      const details = ['---', 'duration_ms: 0.5', ...failure, '...'].map((line) => '      ' + line);
      lines.push('    # Subtest: ' + test.name, '    ' + point(error, i, test.name), ...details);
      if (error) [anyFailed, process.exitCode] = [true, 1];
    }
    lines.push('    1..' + tests.length, point(anyFailed, n, name));
  }
  console.log([...lines, '1..' + scenarios.length].join('\n'));
});
`;
