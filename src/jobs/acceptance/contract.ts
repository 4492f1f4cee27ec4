// What the suite is written from: a plan, or else the protected client code.
import { CONFIG_PATH } from '../../config/read.ts';
import { InputError } from '../../errors.ts';
import type { Plan } from '../../plans/layout.ts';
import { readCases, readSlice, readSliceFiles } from '../../plans/slice.ts';
import { type Route, routeKey } from '../../plans/slice/endpoints.ts';
import { readText } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Scope } from '../../repo/scope.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';

export interface Contract {
  /** For commit messages and reports. */
  name: string;
  /** Tagged, for a prompt. */
  text: string;
  routes: (Route & { needsLogin: boolean })[];
  /** The ids of a session plan's cases. */
  cases: string[];
}

const NEEDS_LOGIN = /\b401\b|unauthenticated|unauthori[sz]ed|(?:signed|logged)[- ]in|bearer/i;
const CLIENT_CALL =
  /(?:\.(get|post|put|patch|delete)(?:<[^()\n]*>)?\(|['"](GET|POST|PUT|PATCH|DELETE)['"],)\s*['"`](?:\$\{\w+\})?(\/[^'"`?\s]*)/g;
const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte|py|rb|go|rs|java|kt|swift|dart|cs|php)$/;
const LONGEST_CLIENT_TEXT = 60_000;
const MOST_CLIENT_FILES = 500;

export async function contractOfPlan(plans: Draft, plan: Plan): Promise<Contract> {
  if (plan.kind === 'session') {
    const text = (await readText(plans, plan.path)) ?? '';
    return {
      name: plan.name,
      text: tagged('spec', text),
      routes: [],
      cases: readCases(plan.path, text).map(({ id }) => id),
    };
  }
  const files = await readSliceFiles(plans, plan.folder);
  if (files.size === 0) throw new InputError(`${plan.folder} holds no plan files. Ask for plan first.`);
  return {
    name: plan.name,
    text: [...files].map(([file, text]) => tagged('spec', text, { file })).join('\n\n'),
    routes: readSlice(files).endpoints.map(({ method, path, text }) => ({
      method,
      path,
      needsLogin: NEEDS_LOGIN.test(text),
    })),
    cases: [],
  };
}

/** The routes are those calls that can be told by their look. The reviewer is there for the rest. */
export async function contractOfClient(head: Draft, scope: Scope): Promise<Contract> {
  const isClient = (path: string): boolean =>
    scope.protection(path) === 'configured' && SOURCE_FILE.test(path) && !scope.isTest(path) && !scope.hidden(path);
  const paths = head.paths().filter(isClient).slice(0, MOST_CLIENT_FILES);
  if (paths.length === 0) {
    throw new InputError(
      `There is no plan and no protected client code to write tests from. Name a slice, or list the client under scope.protect in ${CONFIG_PATH}.`,
    );
  }
  const files = [...(await head.readAll(paths))].map(([path, text]) => ({ path, text, routes: routesCalledIn(text) }));
  let room = LONGEST_CLIENT_TEXT;
  const shown = files
    .toSorted((a, b) => b.routes.length - a.routes.length)
    .filter(({ text }) => (room -= Math.min(text.length, 20_000)) > 0);
  const others = files.filter((file) => !shown.includes(file)).map(({ path }) => path);
  const routes = new Map(
    files.flatMap((file) => file.routes).map((route) => [routeKey(route), { ...route, needsLogin: false }]),
  );
  const text = [
    'There is no plan. The spec is this protected client code: the application must serve each call that it makes.',
    ...shown.map((file) => taggedFile(file.path, file.text, 20_000, 'client')),
    tagged('more_client_files', others.join('\n')),
  ];
  return { name: 'the client', text: text.join('\n\n').trim(), routes: [...routes.values()], cases: [] };
}

function routesCalledIn(text: string): Route[] {
  return [...text.matchAll(CLIENT_CALL)].map(([, called, named, path = '']) => {
    return {
      method: (called ?? named)!.toUpperCase(),
      path: path.replace(/(?<=\/)\$\{[^}]*\}?/g, ':id').replace(/\$\{.*/, ''),
    };
  });
}
