import { section } from './shapes.ts';

export const audit = section({});
