// A request as the inputs of a workflow_dispatch, and back. Enterprise Server allows ten inputs.
import { InputError } from '../errors.ts';
import { clip } from '../text/cut.ts';
import type { GitHubRequest } from './request.ts';

export const WORKFLOW_FILE = 'slicewright.yml';
export const WORKFLOW_PATH = `.github/workflows/${WORKFLOW_FILE}`;

/** A person gives the first three. The App adds the rest. */
export type DispatchInputs = Partial<
  Record<'job' | 'number' | 'args' | 'key' | 'sender' | 'seen-head' | 'seen-text' | 'seen-at', string | null>
>;

export function toInputs({ job, number, args, key, sender, seen }: GitHubRequest): Record<string, string> {
  const inputs: DispatchInputs = {
    job,
    number: number?.toString(),
    args,
    key,
    sender,
    'seen-head': seen?.head,
    'seen-text': seen?.text,
    'seen-at': seen?.at,
  };
  return withoutBlanks(inputs);
}

export function withoutBlanks(inputs: Readonly<Record<string, string | null | undefined>>): Record<string, string> {
  return Object.fromEntries(Object.entries(inputs).flatMap(([name, value]) => (value?.trim() ? [[name, value]] : [])));
}

/** Blank inputs are left to `defaults`. Throws `InputError` for an input that is malformed. */
export function fromInputs(inputs: DispatchInputs, defaults: GitHubRequest): GitHubRequest {
  const read = (name: keyof DispatchInputs, shape: RegExp, fix: string): string | undefined => {
    const value = inputs[name]?.trim();
    if (!value || shape.test(value)) return value || undefined;
    throw new InputError(`The input "${name}" cannot be "${clip(value, 40)}". ${fix}`);
  };
  const appOnly = 'Leave it blank: the App fills it in.';
  const number = read('number', /^[1-9]\d{0,9}$/, 'Give the number of an issue or a pull request, as in 12.');
  const asked = number ? Number(number) : defaults.number;
  const seen = asked === defaults.number ? defaults.seen : undefined;
  return {
    job: inputs.job?.trim().toLowerCase() || defaults.job,
    args: inputs.args?.trim() || defaults.args,
    number: asked,
    key: read('key', /^\w+(?:-\w+)*$/, appOnly) ?? defaults.key,
    sender: read('sender', /^[\w.[\]-]+$/, appOnly) ?? defaults.sender,
    seen: {
      head: read('seen-head', /^\w+$/, appOnly) ?? seen?.head,
      text: read('seen-text', /^\w+$/, appOnly) ?? seen?.text,
      at: read('seen-at', /^\d[\dTZ:.+-]+$/, appOnly) ?? seen?.at,
    },
  };
}
