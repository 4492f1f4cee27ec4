import { section } from './shapes.ts';

export const learnings = section({});
