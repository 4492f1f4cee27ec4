// Holds the docs to the code: the jobs, the config keys, the Action's inputs, and every relative link.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { configJsonSchema } from '../src/config/json-schema.ts';
import { readConfig } from '../src/config/read.ts';
import { jobs } from '../src/jobs/table.ts';
import { nodesOf, parse, sections, tables } from '../src/markdown/read.ts';
import { COMMENT_ONLY } from '../src/triggers/help.ts';
import { PROJECT } from './support/scratch.ts';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const under = (path: string, heading: string) =>
  sections(read(path)).find((one) => one.heading === heading)?.body ?? '';
const rowsOf = (text: string) => tables(text).flatMap(({ rows }) => rows.map(({ cells }) => cells.map((c) => c.text)));
const markdownIn = (folder: string) =>
  readdirSync(join(PROJECT, folder)).flatMap((name) => (name.endsWith('.md') ? join(folder, name) : []));
const names = jobs.map(({ name }) => name);

describe('the jobs', () => {
  const PLACES = {
    issue: 'an issue',
    'open-pull-request': 'an open pull request',
    'merged-pull-request': 'a merged pull request',
    repository: 'the repository',
  };

  it('each have a section in docs/jobs.md', () => {
    expect(sections(under('docs/jobs.md', 'Jobs')).map(({ heading }) => heading)).toEqual(names);
  });

  it.each(jobs)('give the usage and the places of $name', ({ name, argument, options = {}, places }) => {
    const flags = Object.entries(options).map(([flag, { value }]) => `[--${flag}${value ? ` ${value}` : ''}]`);
    const text = under('docs/jobs.md', name);
    expect(text).toContain(`**Usage:** \`${[name, argument, ...flags].filter(Boolean).join(' ')}\``);
    expect(text).toContain(`**Where:** ${places.map((place) => PLACES[place]).join(', ')}.`);
  });

  it('each have a row in the README', () => {
    const listed = [...under('README.md', 'Jobs').matchAll(/^\| *\[?`([\w-]+)/gm)].map(([, name]) => name);
    expect(listed.filter((name) => !COMMENT_ONLY.includes(name)).sort()).toEqual(names.toSorted());
  });
});

describe('the config', () => {
  interface Schema {
    properties?: Record<string, Schema>;
    default?: string | number | boolean | object;
  }
  const keysOf = ({ properties, default: value }: Schema, path: string[] = []): string[][] =>
    properties
      ? Object.entries(properties).flatMap(([key, inner]) => keysOf(inner, [...path, key]))
      : [[path.join('.'), value === undefined || typeof value === 'object' ? 'none' : String(value)]];

  it('has every key in docs/configuration.md, with its default', () => {
    const documented = rowsOf(read('docs/configuration.md')).map(([key, value]) => [key, value]);
    expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(keysOf(configJsonSchema())));
  });

  it.each(['configuration', 'hardening', 'test-runners'])('accepts the examples in docs/%s.md', (page) => {
    const examples = nodesOf(parse(read(`docs/${page}.md`)), 'code').filter(({ lang }) => lang === 'yaml');
    expect(examples).not.toEqual([]);
    for (const { value } of examples) expect(readConfig(Buffer.from(value))).toMatchObject(parseYaml(value));
  });
});

it.each(['Inputs', 'Outputs'])('%s in docs/github-action.md are those of action.yml', (heading) => {
  const documented = rowsOf(under('docs/github-action.md', heading)).map(([name]) => name);
  expect(documented.sort()).toEqual(Object.keys(parseYaml(read('action.yml'))[heading.toLowerCase()]).sort());
});

describe('relative links', () => {
  /** As GitHub makes them from headings. */
  const anchorsOf = (path: string) =>
    sections(read(path)).map(({ heading }) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );

  function isDead(page: string, url: string): boolean {
    if (/^[a-z]+:/.test(url)) return false;
    const [file, anchor] = decodeURI(url).split('#');
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(PROJECT, target))) return true;
    return Boolean(anchor) && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
  }

  it.each([...markdownIn('.'), ...markdownIn('docs')])('in %s all lead somewhere', (page) => {
    const tree = parse(read(page));
    const links = [...nodesOf(tree, 'link'), ...nodesOf(tree, 'image'), ...nodesOf(tree, 'definition')];
    expect(links.map(({ url }) => url).filter((url) => isDead(page, url))).toEqual([]);
  });
});
