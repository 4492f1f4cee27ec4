// What no draft changes unless the repository lifts it with `scope.unprotect`. Globs match at any depth.
const anywhere = (globs: string): string[] =>
  globs
    .trim()
    .split(/\s+/)
    .map((glob) => `**/${glob}`);

/** Tests, fixtures and snapshots. */
export const TESTS = anywhere(`
  {test,tests,spec,e2e,cypress,__tests__,__test__,__mocks__,__snapshots__,__fixtures__}/*
  {fixtures,snapshots,testdata,test-data,test_data,cassettes,step_definitions}/*
  {test,tests}{-,_}{utils,helpers,support,fixtures}/* {integration,acceptance,unit,e2e}{-,_,}{test,tests}/*
  src/{it,testFixtures,androidTest}/* *-snapshots/* features/support/*
  *.{test,spec,e2e,e2e-spec,cy,test-d,tests,fixture,fixtures}.* {test,tests}.{js,cjs,mjs,jsx,ts,cts,mts,tsx,py,rs}
  test-*.{js,cjs,mjs,ts} *{-,_}test.{js,cjs,mjs,jsx,ts,tsx} test_*.{py,rb} *_{test,tests}.{py,go,rb,rs} *_spec.rb
  *.{snap,snapshot,golden,feature,ambr} *.{approved,verified}.*
`);

/** Matched in this letter case only, so that `Latest.java` is not taken for a test. */
export const CAMEL_CASE_TESTS = anywhere(`
  *{Test,Tests,TestCase,IT}.{java,kt,scala,groovy,cs,fs,vb} Test[A-Z]*.java *{Tests,.Test,.Specs}/*
`);

/** What says which tests run, and how. */
export const RUNNER_CONFIG = anywhere(`
  {vitest,vite,jest,playwright,cypress,ava,karma,wdio,stryker,babel}*.{config,conf,workspace,projects,setup}.*
  {setupTests,jest-e2e}.* .{mocharc,taprc,nycrc,c8rc,babelrc,swcrc}* {tsconfig,jsconfig}*.json
  {conftest,noxfile,sitecustomize,usercustomize}.py {pytest,.pytest,tox}.{ini,toml} .coveragerc
  .rspec .simplecov testng.xml junit-platform.properties nextest.toml *.runsettings xunit.runner.json phpunit.xml*
`);

/** Manifests, lock files and build scripts. */
export const MANIFESTS = anywhere(`
  package.json {package-lock,npm-shrinkwrap}.json pnpm-{lock,workspace}.yaml bun.lockb bunfig.toml deno.{json,jsonc}
  *.lock .npmrc .yarnrc* .yarn/* .pnp.* .pnpmfile.cjs {turbo,nx,lerna}.json node_modules/*
  pyproject.toml setup.{py,cfg} requirements*.txt Pipfile go.{mod,sum,work} go.work.sum
  pom.xml *.{gradle,gradle.kts} gradle.properties {gradlew,mvnw}* .mvn/* gradle/*
  Gemfile *.gemspec Rakefile Cargo.toml build.rs .cargo/* rust-toolchain* composer.json
  *.{csproj,fsproj,vbproj,sln,slnx} Directory.*.{props,targets} packages.{config,lock.json} nuget.config global.json
  {Makefile,GNUmakefile,justfile} *.mk Taskfile.{yml,yaml}
`);

/** CI, git's own files, and instructions for agents. */
export const CONTROLS = anywhere(`
  .github/* .gitlab-ci.yml .circleci/* .ci/* CODEOWNERS
  .{gitattributes,gitignore,gitmodules,lfsconfig} .{husky,githooks}/* .pre-commit-config.yaml lefthook.yml
  {AGENTS,CLAUDE,GEMINI}{,.local,.override}.md .{claude,agents,cursor,codex,windsurf}/*
  .{cursorrules,windsurfrules,clinerules,mcp.json}
`);
