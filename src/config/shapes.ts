import * as z from 'zod';

/** A group of keys that may be left out whole, and that refuses keys it does not know. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>> {
  const object = z.strictObject(shape);
  return object.prefault({} as z.core.util.NoUndefined<z.input<typeof object>>);
}

export const command = z.string().trim().min(1);

export const names = z.array(z.string().trim().min(1)).default([]);
