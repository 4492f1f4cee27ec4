import type { DetectedRunner, ProjectFiles } from './runner.ts';

const PYTEST_REPORT = 'slicewright-report.xml';
const PYTEST_FILE = /(?:^|\/)(?:conftest|test_[^/]*|[^/]*_test)\.py$|^\.?pytest\.(?:ini|toml)$/;
const PYTHON_SETTINGS = ['pyproject.toml', 'setup.cfg', 'tox.ini', 'requirements.txt', 'requirements-dev.txt'];

export async function detectPytest({ paths, read }: ProjectFiles): Promise<DetectedRunner | undefined> {
  const settings = await Promise.all(PYTHON_SETTINGS.filter((path) => paths.includes(path)).map((path) => read(path)));
  if (!paths.some((path) => PYTEST_FILE.test(path)) && !settings.some((text) => text?.includes('pytest'))) return;

  const manager = [
    { lock: 'uv.lock', python: 'uv run --no-sync python', setup: 'uv sync --frozen' },
    { lock: 'poetry.lock', python: 'poetry run python', setup: 'POETRY_VIRTUALENVS_IN_PROJECT=true poetry install' },
  ].find(({ lock }) => paths.includes(lock));
  // Python trusts cached bytecode by size and second, which two drafts of one file can share.
  const pytest = `${manager?.python ?? 'python3'} -B -m pytest -p no:cacheprovider`;
  return {
    runner: 'pytest',
    // Only the older family names each test's file.
    command: `${pytest} --continue-on-collection-errors -o junit_family=xunit1 --junitxml=${PYTEST_REPORT}`,
    report: PYTEST_REPORT,
    one: `${pytest} -k {name}`,
    ...(manager && { setup: manager.setup }),
  };
}

export function detectGo({ paths }: ProjectFiles): DetectedRunner | undefined {
  if (!paths.includes('go.mod')) return undefined;
  // Before Go 1.24, the compiler's errors go only to standard error.
  return { runner: 'go test', command: 'go test -json ./... 2>&1', one: 'go test ./... -run {name}' };
}

export function detectMaven({ paths }: ProjectFiles): DetectedRunner | undefined {
  if (!paths.includes('pom.xml')) return undefined;
  const maven = `${paths.includes('mvnw') ? './mvnw' : 'mvn'} --batch-mode test`;
  return {
    runner: 'Maven',
    // Or a failure in one module would keep the tests of later ones from running.
    command: `${maven} -Dmaven.test.failure.ignore=true`,
    report: '**/target/surefire-reports/TEST-*.xml',
    one: `${maven} -Dsurefire.failIfNoSpecifiedTests=false -Dtest='*#'{name}`,
  };
}

export function detectGradle({ paths }: ProjectFiles): DetectedRunner | undefined {
  if (!paths.some((path) => /^(?:build|settings)\.gradle(?:\.kts)?$/.test(path))) return undefined;
  return {
    runner: 'Gradle',
    // Without cleanTest, a task that is up to date writes no fresh report.
    command: `${paths.includes('gradlew') ? './gradlew' : 'gradle'} --no-daemon --continue cleanTest test`,
    report: '**/build/test-results/**/TEST-*.xml',
  };
}
