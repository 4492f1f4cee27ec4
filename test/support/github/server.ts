// The stand-in's HTTP side: who is calling, injected faults, routing and paging.
import { verify } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { routesOf } from './routes/index.ts';
import { Refusal } from './routes/refusal.ts';

export interface Fault {
  method?: string;
  /** Tested against the path, less any `/api/v3`. */
  path: RegExp;
  status: number;
  message?: string;
  headers?: Record<string, string>;
  /** GitHub does what was asked, and then answers with the error all the same. */
  afterWrite?: boolean;
  /** Once, unless this says otherwise. */
  times?: number;
}

export function handlerOf(github) {
  const home = `/repos/${github.owner}/${github.name}`;
  const gitRoute = new RegExp(`^/${github.owner}/${github.name}(?:\\.git)?/(info/refs|git-(?:upload|receive)-pack)$`);
  const routes = routesOf(github).map(([route, needs, handle]) => {
    const source = route
      .replace('~', home)
      .replace(/:(\w+)/g, '(?<$1>[^/]+)')
      .replace(/\*(\w+)/, '(?<$1>.+)');
    return { pattern: new RegExp(`^${source}$`), needs, handle };
  });

  function callerOf(authorization = '') {
    const [scheme, value = ''] = authorization.split(' ');
    const token = /^basic$/i.test(scheme) ? atob(value).split(':')[1] : value;
    const holder = github.tokens.get(token);
    if (holder) return holder.revoked || holder.expires < Date.now() ? undefined : holder;
    const [header, claims = '', signature = ''] = value.split('.');
    const signed = Buffer.from(`${header}.${claims}`);
    if (!signature || !verify('sha256', signed, github.app.publicKey, Buffer.from(signature, 'base64url')))
      return undefined;
    const { iss, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
    return Number(iss) === github.app.id && exp * 1000 > Date.now()
      ? { login: 'app', jwt: true, permissions: {} }
      : undefined;
  }

  function paged({ list, key }, url: URL) {
    const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
    const page = Number(url.searchParams.get('page') ?? 1);
    const items = list.slice((page - 1) * size, page * size);
    url.searchParams.set('page', String(page + 1));
    const headers = page * size < list.length ? { link: `<${url}>; rel="next"` } : {};
    return [200, key ? { total_count: list.length, [key]: items } : items, headers];
  }

  function answer({ method, path, body }, url: URL, caller) {
    if (!caller) throw new Refusal(401, 'Bad credentials');
    const route = routes.find(({ pattern }) => pattern.test(`${method} ${path}`));
    if (!route) throw new Refusal(404, 'Not Found');
    if ((route.needs === 'jwt') !== Boolean(caller.jwt)) throw new Refusal(401, 'Bad credentials');
    const level = route.needs && !caller.jwt ? caller.permissions[route.needs] : 'write';
    if (level !== 'write' && !(level === 'read' && method === 'GET')) {
      throw new Refusal(403, 'Resource not accessible by integration');
    }
    const names = Object.entries(route.pattern.exec(`${method} ${path}`).groups ?? {});
    const parameters = Object.fromEntries(names.map(([name, value]) => [name, decodeURIComponent(value)]));
    const result = route.handle({ ...parameters, body, caller, query: Object.fromEntries(url.searchParams) });
    if (result.list) return paged(result, url);
    return Array.isArray(result) ? result : [200, result];
  }

  return async (request, response) => {
    const url = new URL(request.url, github.url);
    const { method, headers } = request;
    const path = url.pathname.replace(/^\/api\/v3/, '');
    const caller = callerOf(headers.authorization);
    const entry = {
      method,
      path,
      query: url.search,
      headers,
      login: caller?.login,
      at: Date.now(),
      body: undefined,
      status: 0,
    };
    const send = (status: number, body?: object, more = {}) => {
      entry.status = status;
      response
        .writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...more })
        .end(JSON.stringify(body));
    };
    const isGit = /\/(?:info\/refs|git-(?:upload|receive)-pack)$/.test(path);
    (isGit ? github.gitRequests : github.requests).push(entry);
    if (!isGit) entry.body = JSON.parse((await text(request).catch(() => '')) || '{}');
    await github.onRequest(entry);

    const fault = github.faults.find((f) => f.times > 0 && (f.method ?? method) === method && f.path.test(path));
    if (fault) fault.times--;
    const fail = () => send(fault.status, { message: fault.message ?? 'Server Error' }, fault.headers);
    if (fault && !fault.afterWrite) return fail();

    if (isGit) {
      const [, route] = gitRoute.exec(path) ?? [];
      if (!caller) return send(401, undefined, { 'www-authenticate': 'Basic realm="GitHub"' });
      if (!route) return send(404);
      if (request.url.includes('git-receive-pack') && caller.permissions.contents !== 'write') return send(403);
      if (route === 'info/refs') github.issues.forEach(github.follow);
      const earlier = github.pushes().length;
      await github.remote.serve(request, response, route, url.search.slice(1), caller);
      const pushes = route === 'git-receive-pack' ? github.pushes().slice(earlier) : [];
      return void github.activity.push(...pushes.map((push) => ({ ...push, timestamp: github.now() })));
    }
    try {
      const [status, body, more] = answer(entry, url, caller);
      return fault ? fail() : send(status, github.reshape(body), more);
    } catch (error) {
      send(error instanceof Refusal ? error.status : 500, { message: error.message, errors: error.errors });
    }
  };
}
