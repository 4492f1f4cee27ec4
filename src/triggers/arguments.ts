import { InputError } from '../errors.ts';
import { nearest } from '../text/words.ts';
import type { JobArguments, JobSpec } from './job-spec.ts';

/** A quoted phrase, or a run of anything but space. No shell is involved, so a lone apostrophe is just a letter. */
const WORD = /"([^"]*)"(?!\S)|“([^”]*)”(?!\S)|'([^'\n]*)'(?!\S)|\S+/g;
const OPTION = /^--([a-z][\w-]*)(?:=(.*))?$/is;

/** Reads what follows a job's name in a comment or in the Action's `args` input. */
export function readArguments(job: JobSpec, text: string): JobArguments {
  const words: string[] = [];
  const options: Record<string, true | string | string[]> = {};
  const tokens = [...text.matchAll(WORD)].map((match) => ({ raw: match[0], word: match[1] ?? match[2] ?? match[3] }));

  for (let token = tokens.shift(); token; token = tokens.shift()) {
    const [, name, inline] = OPTION.exec(token.raw) ?? [];
    if (name === undefined) {
      words.push(token.word ?? token.raw);
      continue;
    }
    const known = Object.keys(job.options ?? {});
    const spec = known.includes(name) ? job.options?.[name] : undefined;
    if (!spec) {
      const meant = nearest(name, known);
      const fix = meant ? `Did you mean --${meant}?` : 'Put it in double quotes if it is part of the text.';
      throw new InputError(`${job.name} has no option --${name}. ${fix}`);
    }
    if (spec.readsFile)
      throw new InputError(`--${name} works only in the terminal. Put the text in the issue instead.`);
    if (!spec.value) {
      if (inline !== undefined) throw new InputError(`--${name} takes no value. Give it alone, or leave it out.`);
      options[name] = true;
      continue;
    }
    const next = inline === undefined ? tokens.shift() : undefined;
    const value = inline ?? next?.word ?? next?.raw;
    if (!value) throw new InputError(`--${name} needs a value: --${name} ${spec.value}.`);
    options[name] = spec.repeats ? [...((options[name] as string[] | undefined) ?? []), value] : value;
  }
  return { words, options };
}
