import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { configJsonSchema } from '../../src/config/json-schema.ts';
import { readConfig } from '../../src/config/read.ts';
import { InputError } from '../../src/errors.ts';

const read = (content: string | Buffer) => readConfig(Buffer.from(content));
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const SAMPLE = 'suite:\n  command: npm run café\nlimits:\n  workers: 2\n';

describe('a sound config', () => {
  it.each(['', '# nothing yet\n', '---\n', 'suite:\n  # command: x\nlimits:\n  workers:\n'])(
    'is the defaults when it holds %j',
    (text) => expect(read(text)).toEqual(readConfig(undefined)),
  );

  it.each([
    ['a byte-order mark', `\ufeff${SAMPLE}`],
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
    ['Windows-1252', latin1(SAMPLE)],
    ['a comment in another code page', latin1(`# \xf2\xe5\xf1\xf2\n${SAMPLE}`)],
    ['no-break spaces', SAMPLE.replaceAll(' ', '\u00a0')],
  ])('is the same with %s', (_name, content) => {
    expect(read(content)).toMatchObject({ suite: { command: 'npm run café' }, limits: { workers: 2, iterations: 30 } });
  });

  it('follows an alias', () => {
    expect(read('scope:\n  protect: &old [a]\n  hide: *old\n').scope.hide).toEqual(['a']);
  });

  it('keeps any commands and numbers that YAML can write', () => {
    const command = fc.stringMatching(/^[!-~][ -~]*[!-~]$/);
    const property = fc.property(
      command,
      fc.array(command),
      fc.integer({ min: 1, max: 32 }),
      (setup, write, workers) => {
        const given = { suite: { setup }, scope: { write }, limits: { workers } };
        expect(read(stringify(given))).toMatchObject(given);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('a fault gets its line and its fix', () => {
  it.each([
    ['suite:\n  comand: x', ':2: unknown key "suite.comand". Did you mean "command"?'],
    ['limits:\n  budget_usd: 1', 'Did you mean "budget-usd"?'],
    ['suite:\ncommand: x', ':2: unknown key "command". That key belongs under suite.'],
    ['plans:\n  zzzzzz: 1', 'The keys here are: branch, domains.'],
    ['models:\n  prices:\n    m: { input: 1, output: 1,\n      cache-red: 1 }', /:4: .*"cache-read"/],
    ['scope:\n  write: src/**', /:2: scope.write: .*Write a list/],
    ['scope:\n  write:\n    - a\n    - 4', /:4: scope.write.1: .*Write text/],
    ['limits:\n  workers: "4"', /:2: .*no quotes/],
    ['sandbox:\n  network: no', /:2: .*true or false/],
    ['sandbox:\n  mode: on', /:2: .*"required"/],
    ['scope:\n  hide:\n    - **/old', /:3: .*quotes around a glob/],
    ['scope:\n  write:\n    - !src/old', /:3: .*quotes around a glob/],
    ['suite:\n\tcommand: x', /:2: .*Indent with spaces/],
    ['suite: {}\nsuite: {}', /:2: .*Merge the two/],
    ['suite: {}\n---\nscope: {}', /:2: .*Remove the line of dashes/],
    ['```yaml\nsuite:\n  command: x\n```', /:1: .*Markdown fence/],
    [latin1('scope:\n  protect: [\xf2\xe5\xf1\xf2]'), /:2: .*Save the file as UTF-8/],
    ['suit: {}\nlimits:\n  workers: 0', /:3: limits.workers.*\n.*:1: unknown key "suit"/],
    ['#'.repeat(300_000), 'over 256 KiB'],
  ])('case %#', (content, message) => expect(() => read(content)).toThrow(message));

  it('for any key that lacks a letter', () => {
    const { properties } = configJsonSchema() as { properties: Record<string, { properties: object }> };
    const keys = Object.entries(properties).flatMap(([name, section]) =>
      Object.keys(section.properties).map((key) => [name, key]),
    );
    const property = fc.property(fc.constantFrom(...keys), fc.nat(), fc.nat(9), ([name, key], at, blanks) => {
      // From the third letter on, since "nprotect" is as near to "protect" as to "unprotect".
      const typed = [...key].toSpliced(2 + (at % (key.length - 2)), 1).join('');
      expect(() => read(`${'\n'.repeat(blanks)}${name}:\n  ${typed}: 1`)).toThrow(
        `:${blanks + 2}: unknown key "${name}.${typed}". Did you mean "${key}"?`,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('and no damage makes it throw anything else', () => {
    const piece = fc.constantFrom(...':-[]{}&*!|>%"\'#?\n\t\0', '<<: ', '__proto__: ', '!!binary ', '&a ', '*a', '- ');
    const property = fc.property(fc.array(fc.tuple(fc.nat(SAMPLE.length), piece), { maxLength: 5 }), (edits) => {
      const text = edits.reduce((so, [at, added]) => so.slice(0, at) + added + so.slice(at), SAMPLE);
      try {
        expect(read(text).limits.iterations).toBe(30);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
