import { OutsideError } from '../errors.ts';

/** Whether a task with `webSearches` failed because the gateway or the account has no such tool. */
export function lacksWebSearch(error: unknown): error is OutsideError {
  if (!(error instanceof OutsideError)) return false;
  const [, said = ''] = error.message.split('The API said:');
  return /web.?search|\btools?\b|input_schema/i.test(said);
}
