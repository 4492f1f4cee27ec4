import type { Config } from '../config/schema.ts';
import { matcher, type PathTest } from './paths.ts';
import { CAMEL_CASE_TESTS, CONTROLS, MANIFESTS, RUNNER_CONFIG, TESTS } from './protected-paths.ts';

/** Why a path is protected. `configured` is the repository's own `scope.protect`. */
export type Protection = 'configured' | 'control' | 'manifest' | 'runner-config' | 'test';

/** What the repository's config lets workers see and change. Every ban holds in any letter case. */
export class Scope {
  readonly hidden: PathTest;
  /** Inside `scope.write`. Such a path may still be protected. */
  readonly writable: PathTest;
  /** Inside `scope.unprotect`. */
  readonly lifted: PathTest;
  readonly #configured: PathTest;
  readonly #builtIn: [Protection, PathTest][];

  constructor(readonly config: Config['scope']) {
    const anyCase = (globs: readonly string[]): PathTest => matcher(globs, { anyCase: true });
    const { write } = config;
    this.hidden = anyCase(config.hide);
    this.writable = matcher(write.every((glob) => glob.startsWith('!')) ? ['**', ...write] : write);
    this.lifted = matcher(config.unprotect);
    this.#configured = anyCase(config.protect);
    this.#builtIn = [
      ['control', anyCase(CONTROLS)],
      ['manifest', anyCase(MANIFESTS)],
      ['runner-config', anyCase(RUNNER_CONFIG)],
      ['test', anyCase(TESTS)],
      ['test', matcher(CAMEL_CASE_TESTS)],
    ];
  }

  protection(path: string): Protection | undefined {
    if (this.#configured(path)) return 'configured';
    return this.lifted(path) ? undefined : this.#conventional(path);
  }

  /** A test, fixture or snapshot by convention, whatever the config says of it. */
  isTest(path: string): boolean {
    return this.#conventional(path) === 'test';
  }

  /** A manifest, lock file or build script by convention. */
  isManifest(path: string): boolean {
    return this.#conventional(path) === 'manifest';
  }

  #conventional(path: string): Protection | undefined {
    return this.#builtIn.find(([, matches]) => matches(path))?.[0];
  }
}
