// An app of the published run's size: 243 tests in 19 scenarios over 90 routes, with 27 faults.
// It is a real HTTP server, tested through a client by node:test.
import { stringify } from 'yaml';

const RESOURCES = `accounts addresses articles bookings carts comments coupons customers events invoices messages
  orders payments products projects reviews shipments teams tickets`.split(/\s+/);
/** All have four routes and ten tests. The first few have a fifth route with three tests, and a test of the login. */
const WITH_LIST = 14;
const WITH_LOGIN_TEST = 11;
const FAULTS = 27;

/** A wrong line in a resource's routes, and the tests that it breaks. */
const FAULT_KINDS = [
  { right: 'return [201, record];', wrong: 'return [200, record];', breaks: ['creates one'] },
  {
    right: "if (!found) return [404, { code: 'NOT_FOUND' }];",
    wrong: "if (found === null) return [404, { code: 'NOT_FOUND' }];",
    breaks: ['refuses an unknown id to read', 'removes it'],
  },
  { right: 'records.set(id, changed);', wrong: 'records.set(id, records.get(id));', breaks: ['renames it'] },
  { right: 'name: body.name.trim() };', wrong: 'name: body.name.trimEnd() };', breaks: ['trims the name'] },
  {
    right: "if (!records.delete(id)) return [404, { code: 'NOT_FOUND' }];",
    wrong: "if (!records.delete(id)) return [400, { code: 'NOT_FOUND' }];",
    breaks: ['refuses a second removal'],
  },
];

export interface Fault {
  resource: string;
  path: string;
  right: string;
  wrong: string;
  /** Full titles. */
  tests: string[];
}

export interface GeneratedApp {
  files: Record<string, string>;
  faults: Fault[];
}

export interface AppOptions {
  /** Each suite run appends its own duration here, so that the benchmark need not take the product's word. */
  runLog: string;
  workers: number;
  /** Multiplies the scenarios, routes, tests and faults. */
  times?: number;
  /** Fills the repository up to this many files. */
  fileCount?: number;
}

export const SUITE_COMMAND = 'node --test-reporter=tap test/suite.js';

export function generateApp({ runLog, workers, times = 1, fileCount = 0 }: AppOptions): GeneratedApp {
  const files: Record<string, string> = {};
  const faults: Fault[] = [];
  const names: string[] = [];

  for (let copy = 0; copy < times; copy++) {
    const resources = RESOURCES.map((name) => `${name}${copy || ''}`);
    names.push(...resources);
    resources.forEach((name, i) => {
      files[`api/routes/${name}.js`] = routes(name, i < WITH_LIST);
      files[`test/${name}.test.js`] = scenario(name, i < WITH_LIST, i < WITH_LOGIN_TEST);
    });
    for (let n = 0; n < FAULTS; n++) {
      const resource = resources[n % resources.length];
      const { right, wrong, breaks } = FAULT_KINDS[n % FAULT_KINDS.length];
      const path = `api/routes/${resource}.js`;
      files[path] = files[path].replace(right, wrong);
      faults.push({ resource, path, right, wrong, tests: breaks.map((title) => `/${resource} ${title}`) });
    }
  }

  files['package.json'] = '{ "type": "module" }\n';
  files['api/server.js'] = server(names);
  files['client/client.js'] = CLIENT;
  files['test/suite.js'] = suite(names, runLog);
  files['.github/slicewright.yml'] = stringify({
    suite: { command: SUITE_COMMAND },
    scope: { write: ['api/**'] },
    limits: { workers, iterations: 2 * faults.length, 'budget-usd': 1000 },
    sandbox: { write: [runLog] },
  });
  for (let n = Object.keys(files).length; n < fileCount; n++) {
    files[`packages/p${n % 50}/m${n % 997}/file${n}.js`] = `export const value${n} = ${n};\n`;
  }
  return { files, faults };
}

const LIST_ROUTE = `
export function list({ query }) {
  const wanted = [...records.values()].filter(({ name }) => name.includes(query.get('search') ?? ''));
  return [200, wanted.slice(0, Number(query.get('limit') ?? 100))];
}
`;

const routes = (name: string, hasList: boolean) => `// The routes under /${name}.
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

function scenario(name: string, hasList: boolean, testsLogin: boolean): string {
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
import { describe, it } from 'node:test';
import { origin } from '../api/server.js';
import { clientOf } from '../client/client.js';

const api = clientOf(origin + '/${name}', 'token');

describe('${name}', () => {
${tests.join('\n\n')}
});
`;
}

const server = (names: string[]) => `import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
${names.map((name) => `import * as ${name} from './routes/${name}.js';`).join('\n')}

const resources = { ${names.join(', ')} };
const actions = { GET: 'list', POST: 'create', 'GET id': 'read', 'PUT id': 'update', 'DELETE id': 'remove' };

async function answer(request) {
  const url = new URL(request.url, 'http://localhost');
  const [, name, id] = url.pathname.split('/');
  const body = JSON.parse((await text(request)) || '{}');
  if (!request.headers.authorization) return [401, { code: 'NO_LOGIN' }];
  return resources[name][actions[id ? request.method + ' id' : request.method]]({ id: Number(id), query: url.searchParams, body });
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status).end(JSON.stringify(body ?? null));
});
server.on('connection', (socket) => socket.unref());
await once(server.listen(0, '127.0.0.1').unref(), 'listening');
export const origin = 'http://127.0.0.1:' + server.address().port;
`;

const CLIENT = `import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';

export function clientOf(base, token) {
  const send = (method) => async (path, body) => {
    const headers = token ? { authorization: 'Bearer ' + token } : {};
    const [response] = await once(request(base + path, { method, headers }).end(JSON.stringify(body)), 'response');
    return { status: response.statusCode, body: await json(response) };
  };
  return { get: send('GET'), post: send('POST'), put: send('PUT'), delete: send('DELETE'), withoutLogin: () => clientOf(base) };
}
`;

const suite = (names: string[], runLog: string) => `import { appendFileSync } from 'node:fs';
${names.map((name) => `import './${name}.test.js';`).join('\n')}

process.on('exit', () => appendFileSync(${JSON.stringify(runLog)}, performance.now() + '\\n'));
`;
