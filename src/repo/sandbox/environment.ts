import { delimiter, join } from 'node:path';
import type { Environment } from '../git.ts';

/** Where toolchains are, and how to reach a package registry. None of these is a credential. */
const ALLOWED = new RegExp(
  `^(?:${[
    'LANG|LANGUAGE|LC_\\w+|TZ|USER|LOGNAME|SHELL|LD_LIBRARY_PATH',
    '(?:HTTPS?|NO|ALL)_PROXY|SSL_CERT_(?:FILE|DIR)|NODE_EXTRA_CA_CERTS|(?:REQUESTS|CURL)_CA_BUNDLE',
    'NPM_CONFIG_(?:REGISTRY|CAFILE)|PIP_INDEX_URL|PIP_CERT|GOPROXY',
    'NODE_PATH|NVM_DIR|VOLTA_HOME|PLAYWRIGHT_BROWSERS_PATH|CHROME_BIN|JAVA_HOME\\w*|GOROOT|DOTNET_ROOT',
    'VIRTUAL_ENV|CONDA_PREFIX|PYENV_ROOT|PYTHONPATH|RBENV_ROOT|RUSTUP_HOME|GEM_HOME|GEM_PATH',
  ].join('|')})$`,
  'i',
);

export const holdsLogin = (text: string): boolean => /:\/\/[^\s/]*@/.test(text);

interface Places {
  root: string;
  home: string;
  temp: string;
}

/** All the variables that a command sees: the allowed ones, ours, and those that `suite.env` names. */
export function commandEnvironment(env: Environment, named: readonly string[], places: Places): Environment {
  const { root, home, temp } = places;
  const allowed = Object.entries(env).filter(([name, value = '']) => ALLOWED.test(name) && !holdsLogin(value));
  return {
    ...Object.fromEntries(allowed),
    PATH: [join(root, 'node_modules/.bin'), env.PATH].join(delimiter),
    HOME: home,
    TMPDIR: temp,
    // Runners do not watch, prompt or write snapshots in CI.
    CI: 'true',
    NO_COLOR: '1',
    GIT_TERMINAL_PROMPT: '0',
    HUSKY: '0',
    npm_config_update_notifier: 'false',
    PYTHONDONTWRITEBYTECODE: '1',
    GOFLAGS: '-modcacherw',
    // Java takes its home from the user database, not from HOME.
    MAVEN_OPTS: `-Duser.home=${home}`,
    GRADLE_USER_HOME: join(home, '.gradle'),
    ...Object.fromEntries(named.flatMap((name) => (env[name] === undefined ? [] : [[name, env[name]]]))),
  };
}
