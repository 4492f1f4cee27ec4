import { expect, test } from 'vitest';
import { FORMATS } from '../../../src/jobs/deepen/versions/formats.ts';
import { librariesOf, satisfies } from '../../../src/jobs/deepen/versions/libraries.ts';

test.each([
  [
    'package-lock.json',
    '{"packages":{"":{},"node_modules/@a/b":{"version":"1.0.0"},"node_modules/x/node_modules/c":{}}}',
    '@a/b 1.0.0',
  ],
  ['package-lock.json', '{"dependencies":{"a":{"version":"1.0.0"}}}', 'a 1.0.0'],
  [
    'pnpm-lock.yaml',
    "packages:\n  '@a/b@1.0.0':\n  /c@2.0.0(d@1.0.0):\n  /e/3.0.0_f@1.0.0:\n",
    '@a/b 1.0.0, c 2.0.0, e 3.0.0',
  ],
  ['yarn.lock', '"@a/b@^1", "@a/b@^1.1":\n  version "1.2.0"\n\n"c@npm:^2":\n  version: 2.0.1\n', '@a/b 1.2.0, c 2.0.1'],
  ['bun.lock', '{\n  "packages": {\n    "a": ["a@1.0.0", "", {}],\n    "x/a": ["a@2.0.0"],\n  }\n}', 'a 1.0.0'],
  ['uv.lock', '[[package]]\nname = "a"\nversion = "1.0"\n', 'a 1.0'],
  ['Pipfile.lock', '{"default":{"a":{"version":"==1.0"}}}', 'a ==1.0'],
  ['Gemfile.lock', 'GEM\n  specs:\n    rails (7.1.2)\n      rack (>= 2)\n', 'rails 7.1.2'],
  ['composer.lock', '{"packages":[{"name":"a/b","version":"v1.0.0"}]}', 'a/b v1.0.0'],
  ['packages.lock.json', '{"net8.0": {"A.B": {"type": "Direct", "resolved": "1.0.0"}}}', 'A.B 1.0.0'],
  ['gradle.lockfile', 'org.a:b:1.0=compile\n', 'b 1.0'],
  ['mix.lock', '%{"ecto": {:hex, :ecto, "3.1.0", "x"}}', 'ecto 3.1.0'],
  ['pubspec.lock', 'packages:\n  dio:\n    version: "5.0.0"\n', 'dio 5.0.0'],
  ['requirements-dev.txt', '# no\n-r base.txt\na[x]==1.0 ; python_version>"3"\nb\n', 'a ==1.0, b '],
  [
    'pyproject.toml',
    '[project]\nname = "p"\ndependencies = [\n "a[x]>=1",\n]\n[tool.poetry.dependencies]\nb = "^2"\n',
    'a >=1, b ^2',
  ],
  [
    'Cargo.toml',
    '[package]\nname = "p"\n[dependencies]\na = { version = "1" }\n[dependencies.b]\nversion = "2"\n',
    'a 1, b 2',
  ],
  [
    'go.mod',
    'module m/n\nrequire (\n\tgithub.com/a/b v1.0.0\n\tgithub.com/c/d v1.0.0 // indirect\n)\n',
    'github.com/a/b v1.0.0',
  ],
  ['Gemfile', "gem 'rails', '~> 7.1'\n", 'rails ~> 7.1'],
  ['pom.xml', '<v>1.0</v><dependency><artifactId>a</artifactId><version>${v}</version></dependency>', 'a 1.0'],
  ['build.gradle.kts', 'implementation("org.a:b:1.0")', 'b 1.0'],
  ['App.csproj', '<PackageReference Include="A.B" Version="1.0.0" />', 'A.B 1.0.0'],
])('reads %s', (name, text, expected) => {
  const pairs = FORMATS.find(({ file }) => file.test(name)).read(text);
  expect(pairs.map((pair) => pair.join(' ')).join(', ')).toBe(expected);
});

test('compares a version with what was asked for', () => {
  const against = (wanted: string[]) => wanted.filter((range) => satisfies('4.2.1', range));
  const met = ['4', '4.x', '4.2', '^4.1.0', '~4.2.0', '~> 4.1', '>=3', '3+', '^3 || ^4', 'workspace:*'];
  expect(against(met)).toEqual(met);
  expect(against(['3', '4.1', '^3.0.0', '^4.3.0', '~4.1.0', '~> 4.1.0', '>=5'])).toEqual([]);
});

const manifest = (name, version) => ({ name, version, source: 'manifest' as const, path: 'package.json' });
const lock = (name, version) => ({ name, version, source: 'lock' as const, path: 'yarn.lock' });

test('takes the lock file, else the manifest, else the plan, and reports what disagrees', () => {
  const dependencies = [
    ...[manifest('react', '^19.0.0'), lock('react', '16.0.0'), lock('react', '19.1.0')],
    ...[manifest('zod', '^3.22.0'), manifest('next', '^15.0.0'), lock('next', '14.2.0'), manifest('unnamed', '1')],
  ];
  const found = librariesOf(
    'React 18 and Next.js, with zod@3.23 and left-pad@1.3.0. Step 1.2.3 is next.',
    dependencies,
  );
  expect(found.map(({ name, version, source }) => `${name} ${version} ${source}`)).toEqual([
    'react 19.1.0 lock',
    'zod ^3.22.0 manifest',
    'next 14.2.0 lock',
    'left-pad 1.3.0 plan',
  ]);
  expect(found.flatMap(({ mismatches }) => mismatches)).toEqual([
    'The plan says react 18, but yarn.lock has 19.1.0.',
    'package.json asks for next ^15.0.0, but yarn.lock has 14.2.0.',
  ]);
});

test("does not hold a server's version to its client package", () => {
  expect(librariesOf('Redis 7', [manifest('redis', '^4.6.0')])).toMatchObject([{ mismatches: [] }]);
});

test('takes no everyday word for a library, and no quantity for a version', () => {
  const found = librariesOf('Next, send the next request. Try Redis 3 times.', [manifest('next', '15')]);
  expect(found).toMatchObject([{ name: 'Redis', version: '' }]);
});
