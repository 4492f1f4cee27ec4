import * as z from 'zod';

export const Stats = z.object({ books: z.int(), finished: z.int(), pagesRead: z.int(), notes: z.int() });
export type Stats = z.infer<typeof Stats>;
