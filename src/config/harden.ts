import { section } from './shapes.ts';

export const harden = section({});
