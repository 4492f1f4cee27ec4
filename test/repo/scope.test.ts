import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanPath } from '../../src/repo/paths.ts';
import { Scope } from '../../src/repo/scope.ts';

const scopeOf = (config = {}) => new Scope({ write: [], protect: [], unprotect: [], hide: [], ...config });
const words = (text: string) => text.trim().split(/\s+/);

const PROTECTED = {
  test: words(`
    src/a.test.ts src/a.spec.jsx __tests__/a.js src/__snapshots__/a.js.snap test/fixtures/deep/a.json
    pkg/test_a.py pkg/a_test.py tests/data.csv pkg/a_test.go pkg/testdata/in.txt
    src/test/java/a/A.java src/main/java/ATest.java spec/models/a_spec.rb test/test_a.rb
    tests/api.rs src/tests.rs Shop.Tests/Cart.cs Shop/CartTests.cs Cart.Total.verified.txt`),
  'runner-config': words('vitest.config.ts web/jest.config.js .mocharc.yml playwright.config.ts conftest.py .rspec'),
  manifest: words(`
    package.json web/package-lock.json yarn.lock pnpm-lock.yaml pyproject.toml requirements-dev.txt go.mod go.sum
    pom.xml build.gradle.kts Gemfile Gemfile.lock Cargo.toml Cargo.lock Shop/Shop.csproj Makefile`),
  control: words('.github/workflows/ci.yml .gitattributes web/.gitignore .gitmodules AGENTS.md api/CLAUDE.md'),
};

test.each(Object.entries(PROTECTED))('%s files are protected by default, even inside scope.write', (kind, paths) => {
  const scope = scopeOf({ write: ['**'] });
  expect(paths.map((path) => [path, scope.protection(path)])).toEqual(paths.map((path) => [path, kind]));
});

test('source whose name is merely like that of a test is not protected', () => {
  const paths = words('src/latest.js src/contest.py src/Latest.java lib/attest.go src/inspect.rb docs/testing.md');
  expect(paths.filter((path) => scopeOf().protection(path))).toEqual([]);
});

test('a default can be lifted, and what the repository protects itself cannot', () => {
  const scope = scopeOf({ unprotect: ['Makefile', 'web/**'], protect: ['web/**'] });
  expect([scope.protection('Makefile'), scope.protection('web/a.js')]).toEqual([undefined, 'configured']);
});

test('every spelling of a path gets the answer of the plain one', () => {
  const scope = scopeOf({ protect: ['app/(shop)/größe b/**'], hide: ['libs/légacy'] });
  const plain = fc.constantFrom(
    'app/(shop)/größe b/x.js',
    'libs/légacy/x.js',
    'src/a.test.ts',
    'AGENTS.md',
    'src/a.ts',
  );
  const respelling = fc.constantFrom(
    (path: string) => `./${path}`,
    (path: string) => `other/../${path}`,
    (path: string) => path.replace('/', '//'),
    (path: string) => path.replace('/', '\\'),
    (path: string) => path.normalize('NFD'),
    (path: string) => path.replace(/[^ß]/g, (letter) => letter.toUpperCase()),
  );
  const answer = (path: string) => [scope.protection(path), scope.hidden(path)];
  const property = fc.property(plain, fc.array(respelling), (path, changes) => {
    expect(answer(cleanPath(changes.reduce((spelt, change) => change(spelt), path)))).toEqual(answer(path));
  });
  fc.assert(property, { seed: 3 });
});

test('no clean path leaves the repository or enters .git', () => {
  const part = fc.constantFrom('a', 'b c', '..', '.', '', '.git', '.GIT', '.git ', 'git~1', '.g\u200cit');
  const property = fc.property(fc.array(part, { minLength: 1, maxLength: 5 }), (parts) => {
    let path: string;
    try {
      path = cleanPath(parts.join('/'));
    } catch (error) {
      expect(error.message).toMatch(/outside the repository|git's own files/);
      return;
    }
    expect(path).toMatch(/^(?:a|b c)(?:\/(?:a|b c))*$/);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});
