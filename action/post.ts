// Runs after `main`, however that ended, and finishes the comment of a job that died.
import { warning } from '@actions/core';
import { messageOf } from '../src/errors.ts';
import { secrets } from './runner.ts';
import { readUnfinished } from './unfinished.ts';

try {
  const unfinished = readUnfinished();
  if (unfinished) await (await import('./finish-comment.ts')).finishComment(unfinished);
} catch (error) {
  warning(secrets.redact(messageOf(error)));
}
