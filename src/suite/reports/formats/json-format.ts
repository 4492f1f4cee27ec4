import * as z from 'zod';
import { checkShape } from '../../../text/json.ts';
import type { Reading } from '../reading.ts';

export interface JsonFormat {
  matches: (value: Record<string, unknown>) => boolean;
  read: (value: unknown) => Reading;
}

/** A value that `matches` must fit the shape, so that a damaged report is refused and not taken for log noise. */
export function jsonFormat<T>(format: {
  name: string;
  matches: JsonFormat['matches'];
  shape: z.ZodType<T>;
  read: (report: T) => Reading;
}): JsonFormat {
  return { matches: format.matches, read: (value) => format.read(checkShape(format.shape, value, format.name)) };
}

/** A detail that no verdict rests on. Producers differ, so one of another type counts as absent. */
export function detail<T>(shape: z.ZodType<T>): z.ZodOptional<z.ZodCatch<z.ZodType<T | undefined>>> {
  return (shape as z.ZodType<T | undefined>).catch(undefined).optional();
}

export const statusWord = z.string().trim().toLowerCase();

/** A status that is not known counts as a failure, whose message says why. */
export function unknownStatus(status: string): string | undefined {
  return status === 'failed' ? undefined : `The report gives the status "${status}", which counts as a failure.`;
}

export const optionalText = detail(z.string());
export const optionalNumber = detail(z.number());

/** Text as it is, and any other JSON value written out. */
export const anyAsText = z
  .unknown()
  .transform((value) => (typeof value === 'string' || value == null ? (value ?? undefined) : JSON.stringify(value)))
  .optional();

export function hasList(value: unknown, key: string): boolean {
  return Array.isArray((value as Record<string, unknown> | null | undefined)?.[key]);
}
