import * as z from 'zod';

const Name = z.string().trim().min(1).max(200);

export const Status = z.enum(['unread', 'reading', 'finished']);
export type Status = z.infer<typeof Status>;

export const NewBook = z.object({ title: Name, author: Name, pages: z.int().positive() });
export type NewBook = z.infer<typeof NewBook>;

export const Progress = z.object({ pagesRead: z.int().nonnegative() });
export type Progress = z.infer<typeof Progress>;

export const Book = z.object({ id: z.int(), ...NewBook.shape, ...Progress.shape, status: Status });
export type Book = z.infer<typeof Book>;

/** `search` looks in the title and the author. */
export const BookFilter = z.object({ status: Status.optional(), search: z.string().optional() });
export type BookFilter = z.infer<typeof BookFilter>;
