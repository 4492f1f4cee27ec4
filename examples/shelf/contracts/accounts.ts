import * as z from 'zod';

const Email = z.string().trim().pipe(z.email());

export const Login = z.object({ email: Email, password: z.string().max(200) });
export type Login = z.infer<typeof Login>;

export const SignUp = z.object({ email: Email, password: z.string().min(8).max(200) });
export type SignUp = z.infer<typeof SignUp>;

export const Session = z.object({ token: z.string(), email: z.string() });
export type Session = z.infer<typeof Session>;
