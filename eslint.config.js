import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import importX, { createNodeResolver } from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

const folders = (path) =>
  readdirSync(new URL(path, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);

const ENTRIES = ['./app', './action', './src/cli'];
const jobs = folders('src/jobs');
const rest = folders('src').filter((name) => name !== 'cli' && name !== 'jobs');

// Imports point one way: entries, then jobs, then the rest. A job sees another job only through its index.ts.
const zones = [
  { target: ['./src/jobs', ...rest.map((name) => `./src/${name}`)], from: ENTRIES },
  { target: rest.map((name) => `./src/${name}`), from: './src/jobs' },
  ...jobs.map((job) => ({
    target: [...ENTRIES, ...jobs.filter((other) => other !== job).map((other) => `./src/jobs/${other}`)],
    from: `./src/jobs/${job}`,
    except: ['./index.ts'],
  })),
];

export default defineConfig(
  { ignores: ['dist', 'action/dist', 'coverage', '**/node_modules', 'test/**/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'app/**/*.ts', 'action/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
    },
  },
  {
    // A job knows the world only through its ports.
    files: ['src/jobs/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'console'],
      'no-restricted-imports': ['error', { patterns: ['@octokit/*', '@actions/*', '@anthropic-ai/*', 'probot'] }],
    },
  },
);
