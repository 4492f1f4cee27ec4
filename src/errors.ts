/** Bad usage, config or input: exit status 2. The message names the cause and the fix. */
export class InputError extends Error {}

/** Something outside failed, such as git, GitHub or the model's API: exit status 3. */
export class OutsideError extends Error {}

export type LimitReason = 'budget' | 'time' | 'cancelled';

/** The run met a limit or was cancelled. A job that holds finished work catches it, saves the work and reports. */
export class Stopped extends Error {
  constructor(readonly reason: LimitReason) {
    super(
      {
        budget: 'The budget is spent. Raise limits.budget-usd, or ask again to go on.',
        time: 'The time is up. Raise limits.minutes, or ask again to go on.',
        cancelled: 'The run was cancelled.',
      }[reason],
    );
  }
}

export interface Interruption {
  stopReason: LimitReason | 'infra';
  /** What failed, for `infra`. */
  error?: string;
  /** The user can mend what failed, such as a missing key. */
  isBadInput?: boolean;
}

/** Whatever went wrong, accepted work is still to be delivered and reported. */
export function endedBy(error: unknown): Interruption {
  if (error instanceof Stopped) return { stopReason: error.reason };
  if (error instanceof InputError) return { stopReason: 'infra', error: error.message, isBadInput: true };
  const isExpected = error instanceof OutsideError || !(error instanceof Error);
  return { stopReason: 'infra', error: isExpected ? messageOf(error) : error.stack };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
