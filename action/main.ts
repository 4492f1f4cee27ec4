// Most events ask for nothing, so the rest of the program loads only once one does.
import { InputError, messageOf } from '../src/errors.ts';
import { cancelOnSignals } from '../src/signals.ts';
import { mayAskForSomething } from './first-look.ts';
import { log, logError, readRunEvent } from './runner.ts';

/** A runner kills the step 7.5 s after it asks it to stop. What is not said by now is left to the `post` step. */
const EXIT_AFTER_CANCEL_MS = 6500;

const cancel = cancelOnSignals();
cancel.addEventListener('abort', () => setTimeout(() => process.exit(1), EXIT_AFTER_CANCEL_MS));

try {
  const event = readRunEvent();
  if (mayAskForSomething(event)) process.exitCode = await (await import('./handle.ts')).handle(event, cancel);
  else log('This event asks for no job.');
} catch (error) {
  logError(messageOf(error));
  process.exitCode = error instanceof InputError ? 2 : 3;
}
// A job that was given up on may still hold timers. The log is flushed first.
process.stdout.write('', () => process.exit());
