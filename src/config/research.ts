import { section } from './shapes.ts';

export const research = section({});
