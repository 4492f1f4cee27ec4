import { section } from './shapes.ts';

export const planning = section({});
