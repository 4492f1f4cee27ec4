import * as z from 'zod';

/** Every error that the API gives, with its HTTP status. */
export const ERROR_STATUS = {
  INVALID_INPUT: 400,
  NOT_LOGGED_IN: 401,
  WRONG_LOGIN: 401,
  NOT_FOUND: 404,
  EMAIL_TAKEN: 409,
  PAST_LAST_PAGE: 422,
  INTERNAL: 500,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export const ErrorBody = z.object({ code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]), message: z.string() });

/** Thrown by a route, and thrown again by the client. */
export class ApiError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}
