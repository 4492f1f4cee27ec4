import * as z from 'zod';

export const NewNote = z.object({ page: z.int().positive(), text: z.string().trim().min(1).max(2000) });
export type NewNote = z.infer<typeof NewNote>;

export const Note = z.object({ id: z.int(), ...NewNote.shape });
export type Note = z.infer<typeof Note>;
