import type * as z from 'zod';

/** The most characters that a tool gives back at once. */
export const LONGEST_RESULT = 30_000;

export interface Tool<Input extends object = object> {
  name: string;
  description: string;
  input: z.ZodType<Input>;
  /** Throws `InputError` for a failure that the worker should hear about. */
  run(input: Input, signal: AbortSignal): Promise<string> | string;
}

/** Ties a tool's `run` to the type of its input. */
export function tool<Input extends object>(definition: Tool<Input>): Tool {
  return definition;
}

/** As many whole lines as fit in one result. */
export function linesThatFit(lines: readonly string[], most: number): string[] {
  let room = LONGEST_RESULT;
  return lines.slice(0, most).filter((line) => (room -= line.length + 1) >= 0);
}
