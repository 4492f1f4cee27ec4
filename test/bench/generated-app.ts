// An app of the published run's size: 243 tests in 19 scenarios over 90 routes, with 27 faults.
// It is a real HTTP server, tested through a client by node:test.
import { stringify } from 'yaml';
import * as text from './generated-files.ts';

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
  /** Multiplies the scenarios, routes, tests and faults. Above 1 there is no socket and a light runner, to save time. */
  times?: number;
  /** Fills the repository up to this many files, in 2,500 folders. */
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
      files[`api/routes/${name}.js`] = text.routes(name, i < WITH_LIST);
      files[`test/${name}.test.js`] = text.scenario(name, i < WITH_LIST, i < WITH_LOGIN_TEST);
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
  files['api/app.js'] = text.app(names);
  files['api/server.js'] = text.SERVER;
  files['client/client.js'] = text.client(times === 1 ? text.OVER_HTTP : text.IN_PROCESS);
  files['test/runner.js'] = times === 1 ? text.NODE_TEST : text.LIGHT_RUNNER;
  files['test/suite.js'] = text.suite(names, runLog);
  files['.github/slicewright.yml'] = stringify({
    suite: { command: SUITE_COMMAND },
    scope: { write: ['api/**'] },
    limits: { workers, iterations: 2 * faults.length, 'budget-usd': 1000 },
    sandbox: { write: [runLog] },
  });
  for (let n = Object.keys(files).length; n < fileCount; n++) {
    files[`packages/p${n % 50}/m${n % 2500}/file${n}.js`] = `export const value${n} = ${n};\n`;
  }
  return { files, faults };
}
