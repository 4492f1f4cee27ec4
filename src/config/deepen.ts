import { section } from './shapes.ts';

export const deepen = section({});
