// The paths and links in a learning, and whether each still leads somewhere. Code blocks are examples, and are skipped.
import { posix } from 'node:path';
import type { KnownPaths } from './known-paths.ts';

export interface Reference {
  kind: 'link' | 'path';
  /** As written, less any line number or anchor. */
  target: string;
  line: number;
  /** What it leads to, from the root. Absent when it is dead. */
  found: string | undefined;
}

const FENCE = /^[\s>]*(?:[-*+] +|\d+\. +)?(`{3,}(?!.*`)|~{3,})/;
const CODE_SPAN = /(`{1,3})([^`]{1,500})\1/g;
const LINK =
  /\[[^[\]]{0,500}\]\( *(?:<([^<>]+)>|((?:[^\s()]|\([^\s()]*\))+))[^()]{0,200}\)|^ {0,3}\[(?!\^)[^\]]+\]: +<?([^\s>]+)>?(?: +["'(].*)?$/g;
const PATH = /^[\p{L}\p{N}_.@+()[\]-]+(?:\/[\p{L}\p{N}_.@+()[\]-]+)+\/?$|^[\w.-]+\/$/u;
const EXTENSION = /[^/.]\.[a-z][a-z\d]{0,9}$/;
const NOT_IN_THE_TREE = [
  // A web address or a package.
  /^(?:[\w-]+\.)+(?:com|org|net|io|dev|ai|app|co|in)\/|^@/,
  // A placeholder.
  /\.\.\.|^path\/to\//,
  // Two names, as in `Node.js/Deno.js` or `console.log/console.warn`.
  /^\w+\.\w{2,}\/\w+\.\w+$/,
  // What a build or an install makes.
  /^(?:dist|build|out|target|coverage|tmp|vendor|\.git|\.next|\.venv)\/|(?:^|\/)node_modules\//,
];
const LONGEST_PATH = 300;

export function referencesOf({ path, text }: { path: string; text: string }, known: KnownPaths): Reference[] {
  const references = new Map<string, Reference>();
  const add = (reference: Reference): void => {
    const key = `${reference.kind} ${reference.target}`;
    if (!references.has(key)) references.set(key, reference);
  };
  const beside = (target: string): string => posix.join(posix.dirname(path), target);
  const existing = (...paths: string[]): string | undefined =>
    paths.map((one) => posix.normalize(one).replace(/\/$/, '')).find((one) => known.has(one));

  for (const [line, source] of linesOutsideCode(text)) {
    if (source.startsWith('stale_reason:')) continue;
    const prose = source.replace(CODE_SPAN, ' ');
    for (const [, bracketed, bare, defined] of prose.matchAll(LINK)) {
      const target = localTarget(bracketed ?? bare ?? defined!);
      const fromRoot = target.replace(/^\/+/, '') || '.';
      if (target) add({ kind: 'link', target, line, found: existing(beside(target), fromRoot) });
    }
    const spans = [...source.matchAll(CODE_SPAN)].map((span) => span[2]!.trim());
    const words = prose.replace(LINK, ' ').split(/[\s,"']+/);
    for (const target of [...spans, ...words].flatMap(pathIn)) {
      const isFolder = spans.includes(target) && /^[^/]+\/./.test(target) && known.has(target.split('/')[0]!);
      if (!EXTENSION.test(target) && !isFolder) continue;
      const found = existing(target, beside(target)) ?? known.endingIn(target.replace(/^(?:\.\.?\/)+|\/$/g, ''));
      // `./util.js` may be an import, which is relative to a file that is not known here.
      if (found || !target.startsWith('./') || target.includes('/', 2)) add({ kind: 'path', target, line, found });
    }
  }
  return [...references.values()];
}

export function deadReferences(file: { path: string; text: string }, known: KnownPaths): Reference[] {
  return referencesOf(file, known).filter(({ found }) => found === undefined);
}

/** A dead reference in words, with the places that it may have moved to. */
export function describeDead({ kind, target }: Reference, known: KnownPaths): string {
  const namesakes = known.namesakes(target);
  const hint = namesakes.length > 0 && namesakes.length <= 3 ? ` It may now be ${namesakes.join(' or ')}.` : '';
  return `The ${kind} ${target} does not exist.${hint}`;
}

function* linesOutsideCode(text: string): Generator<[number, string]> {
  let fence = '';
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    const mark = FENCE.exec(line)?.[1];
    if (!fence && !mark) yield [i + 1, line];
    else if (!fence) fence = mark!;
    else if (mark?.startsWith(fence) && line.trimEnd().endsWith(mark)) fence = '';
  }
}

/** Empty for a web address, an anchor or a template's placeholder. */
function localTarget(destination: string): string {
  if (/^(?:[a-z][a-z\d+.-]*:(?!\d)|\/\/)|[{}$*]/i.test(destination)) return '';
  const path = destination.replace(/[#?].*|:\d+(?:-\d+)?$/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The path in a word such as `(src/db.ts:12-20),` or `tests/test_db.py::test_open`. */
function pathIn(word: string): string[] {
  if (word.length > LONGEST_PATH || !word.includes('/')) return [];
  const path = word.replace(/^[([*]+|(?:#|::|:\d).*$|[)\]*.:;!?]+$/g, '');
  return PATH.test(path) && !NOT_IN_THE_TREE.some((pattern) => pattern.test(path)) ? [path] : [];
}
