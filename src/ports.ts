import type { Config } from './config/schema.ts';
import type { Host } from './hosts/host.ts';
import type { Checkout } from './repo/checkout/checkout.ts';
import type { Repo } from './repo/repo.ts';
import type { Scope } from './repo/scope.ts';
import type { Secrets } from './text/secrets.ts';
import type { Workers } from './worker/workers.ts';

/** All that a job knows of the world. */
export interface Ports {
  config: Config;
  scope: Scope;
  repo: Repo;
  host: Host;
  workers: Workers;
  secrets: Secrets;
  now: () => Date;
  /** Aborts, with a `Stopped` as its reason, when the time is up or the run is cancelled. */
  signal: AbortSignal;
  /** The working tree, for running commands. The first call takes it, and it is given back when the job ends. */
  checkout: () => Promise<Checkout>;
}
