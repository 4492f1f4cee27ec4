// A method and a path, wherever a plan writes them, and when two of them mean one endpoint.
import { cellOf, type Passage } from './passages.ts';

export interface Route {
  method: string;
  /** As written, without its host and query. */
  path: string;
}

const METHOD = 'GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS';
const METHODS = String.raw`(?:${METHOD})(?:[\`\s]*(?:[/,|]|or|and)[\`\s]*(?:${METHOD})\b)*`;
const BETWEEN = String.raw`[\`:|\]]*(?:s?(?: request| call)? (?:to|on|at|from|→))?[\s:][\s\`|]*`;
const PATH = String.raw`(?:https?://[^\s/]+|\{\{?\w+\}\}?)?(/(?:(?<=/)<[\w:-]+>|[^\s\`|,;"'?#()<>“”‘’—→])*)`;
export const ROUTE = new RegExp(String.raw`\b(${METHODS})${BETWEEN}${PATH}`, 'g');
const ENDS_IN_METHOD = new RegExp(String.raw`\b(?:${METHOD})\`?$`);
const PREFIX = /^(?:\/api)?(?:\/v\d+)?(?=\/)/;
const PARAMETER = /^(?::\w+|\$?\{.+\}|<.+>|\[.+\])$/;

export function routesIn(passage: Passage): Route[] {
  // A line may wrap between the method and the path.
  const wrapped = ENDS_IN_METHOD.test(passage.text) ? /^`?\/\S*/.exec(passage.next?.text ?? '')?.[0] : undefined;
  const text = `${passage.text} ${wrapped ?? ''}`;
  const found = [...text.matchAll(ROUTE)].flatMap(([, methods = '', path = '']) => routes(methods, path));
  if (found.length > 0) return found;
  // The method and the path may stand in columns, or on lines, of their own.
  const isMethodLine = /^method\s*:/i.test(passage.text);
  const methods = isMethodLine ? passage.text : cellOf(passage, /method|verb/);
  const place = isMethodLine ? passage.next?.text : cellOf(passage, /path|route|ur[li]|endpoint/);
  const path = new RegExp(PATH).exec(place ?? '')?.[1];
  return methods && path ? routes(methods.toUpperCase(), path) : [];
}

export const routeName = ({ method, path }: Route): string => `${method} ${path}`;

/** The same for `GET /todos/:id` and `GET /todos/{todoId}/`. */
export function routeKey({ method, path }: Route): string {
  return `${method} /${segmentsOf(path).join('/')}`;
}

/** Finds the route that a mention means. It may give values for parameters, and add or drop a prefix like `/api/v1`. */
export function routeFinder<Known extends Route>(known: readonly Known[]): (mention: Route) => Known | undefined {
  const partsOf = ({ method, path }: Route): string[] => [method, ...segmentsOf(path.replace(PREFIX, ''))];
  const parameters = (parts: string[]): number => parts.filter((part) => part === ':').length;
  const exact = new Map(known.map((route) => [routeKey(route), route]));
  const patterns = [...exact.values()]
    .map((route) => ({ route, parts: partsOf(route) }))
    .sort((a, b) => parameters(a.parts) - parameters(b.parts));
  return (mention) => {
    const given = partsOf(mention);
    const fits = ({ parts }: { parts: string[] }): boolean =>
      parts.length === given.length && parts.every((part, i) => part === given[i] || part === ':');
    return exact.get(routeKey(mention)) ?? patterns.find(fits)?.route;
  };
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((part) => (PARAMETER.test(part) ? ':' : part));
}

function routes(methods: string, written: string): Route[] {
  const path = written.replace(/(?:[.:!*[{-]|(?<!\[\w+)\])+$/, '');
  return (methods.match(new RegExp(`\\b(?:${METHOD})\\b`, 'g')) ?? []).map((method) => ({ method, path }));
}
