import { accept } from './accept/index.ts';
import { acceptance } from './acceptance/index.ts';
import { answer } from './answer/index.ts';
import { audit } from './audit/index.ts';
import { checkPlan } from './check-plan/index.ts';
import { deepen } from './deepen/index.ts';
import { describe } from './describe/index.ts';
import { fixIntegration } from './fix-integration/index.ts';
import { harden } from './harden/index.ts';
import { implement } from './implement/index.ts';
import { learn } from './learn/index.ts';
import { plan } from './plan/index.ts';
import { refreshLearnings } from './refresh-learnings/index.ts';
import { research } from './research/index.ts';
import { retire } from './retire/index.ts';
import { retireSession } from './retire-session/index.ts';
import { status } from './status/index.ts';
import type { Job } from './job.ts';

/** Every job, in the order that help lists them. */
export const jobs: readonly Job[] = [
  describe,
  plan,
  answer,
  checkPlan,
  accept,
  deepen,
  acceptance,
  implement,
  fixIntegration,
  audit,
  harden,
  retire,
  retireSession,
  learn,
  refreshLearnings,
  research,
  status,
];
