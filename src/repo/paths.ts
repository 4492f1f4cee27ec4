import { posix } from 'node:path';
import picomatch from 'picomatch';
import { InputError } from '../errors.ts';

/** `.git` in every spelling that some file system takes for it. */
const GIT_FOLDER = /(?:^|\/)(?:\.git|git~1)[. ]*(?:[/:]|$)/i;

/** The one spelling of a path inside the repository. Anything that leads elsewhere is refused. */
export function cleanPath(given: string): string {
  const path = posix.normalize(given.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');
  const shown = JSON.stringify(given.slice(0, 200));
  if (path.startsWith('/') || path === '.' || path.split('/')[0] === '..') {
    throw new InputError(`${shown} is outside the repository. Give a file's path from the repository's root.`);
  }
  const tooLong = path.length > 1000 || path.split('/').some((name) => Buffer.byteLength(name) > 255);
  if (tooLong || /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(path)) {
    throw new InputError(`${shown} is too long or holds a control character. Use a plain path.`);
  }
  if (GIT_FOLDER.test(path.replace(/\p{Cf}/gu, ''))) {
    throw new InputError(`${shown} is protected: it is one of git's own files.`);
  }
  return path;
}

export type PathTest = (path: string) => boolean;

/** Tests paths against globs. A glob that matches a folder matches all in it, and one that starts with `!` excludes. */
export function matcher(globs: readonly string[], { anyCase = false } = {}): PathTest {
  const compile = (some: readonly string[]): PathTest => {
    const patterns = some.map(tidy).flatMap((glob) => (glob.endsWith('**') ? [glob] : [glob, `${glob}/**`]));
    const sources = patterns.map((glob) => picomatch.makeRe(glob, { dot: true, nonegate: true }).source);
    const pattern = new RegExp(sources.join('|') || '(?!)', anyCase ? 'is' : 's');
    return (path) => pattern.test(path.normalize());
  };
  const included = compile(globs.filter((glob) => !glob.startsWith('!')));
  const excluded = compile(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (path) => included(path) && !excluded(path);
}

/** Parentheses are part of the name, as in `app/(shop)/**`, unless they belong to an extended glob such as `@(a|b)`. */
function tidy(glob: string): string {
  const plain = glob.normalize().replace(/^\.?\/+|\/+$/g, '');
  return plain === '' || plain === '.' ? '**' : plain.replace(/(?<![@+*?!\\])\(([^()|]*)\)/g, '\\($1\\)');
}
