// Why the chain ended before its last step.
import { endedBy, InputError, Stopped } from '../../errors.ts';

export interface Stop {
  stopReason: string;
  error?: string;
}

/** A step cannot give the next one what it needs. */
export class Halt extends Error {
  constructor(
    readonly stopReason: string,
    message: string,
  ) {
    super(message);
  }
}

/** Building more would only add to a side branch. */
export function undelivered(): Halt {
  return new Halt('not-delivered', 'The branch could not be moved, so nothing more was built.');
}

/** The fix loop, the audit and the gate give a limit or an outage as their ending. It ends the chain too. */
export function haltIfStopped({ stopReason, error }: Stop): void {
  if (stopReason === 'budget' || stopReason === 'time' || stopReason === 'cancelled') throw new Stopped(stopReason);
  if (stopReason === 'infra') throw new Halt(stopReason, error ?? 'Something outside failed.');
}

export function stopOf(error: unknown): Stop {
  if (error instanceof Halt) return { stopReason: error.stopReason, error: error.message };
  if (error instanceof Stopped) return { stopReason: error.reason, error: error.message };
  return error instanceof InputError ? { stopReason: 'bad-input', error: error.message } : endedBy(error);
}
