import { Linter } from 'eslint';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findFunctions } from '../../../src/jobs/harden/functions.ts';

const outline = async (path: string, source: string) =>
  (await findFunctions(path, source)).map(({ name, complexity }) => `${name} ${complexity}`);

it('names and counts methods, arrows and callbacks in TypeScript', async () => {
  const source = `
    @Injectable() export class Cart<T> {
      constructor(@Inject() private readonly a?: T) {}
      total(a: string): number;
      total(a?: string) { return a ? <number>1 : this.b ?? 2; }
      #hidden = (x: T extends 1 ? 2 : 3) => x && 'if (a || b)';
    }
    export const handlers = { get() {}, put: async () => { /* if */ } };
    app.get('/cart', (req) => req.items.map((item) => item ?? 0));`;
  expect(await outline('a.ts', source)).toEqual([
    'Cart.constructor 1',
    'Cart.total 3',
    'Cart.#hidden 2',
    'get 1',
    'put 1',
    "app.get('/cart') callback 1",
    'req.items.map callback 2',
  ]);
  expect(await outline('a.tsx', 'export default ({ a }: P) => <b>{a && 1}</b>;')).toEqual(['default export 2']);
});

it("agrees with ESLint's complexity rule", async () => {
  const forms = [
    ...['if (a) {#} else if (b) {} else {}', 'for (;;) {#}', 'for (a of b) {#}', 'for (a in b) {#}', 'while (a) {#}'],
    ...['do {#} while (a);', 'switch (a) { case 1: case 2: {#} default: }', 'try {#} catch {} finally {}'],
    ...['a ? b : c ?? d;#', 'a &&= b || c;#', 'a?.b.c?.();#', '(function (a = 1) {#});', '(({ a = 1 }) => {#});'],
  ];
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...forms), { maxLength: 8 }), async (nesting) => {
    const source = nesting.reduce((text, form) => text.replace('#', form), 'function f() {#}').replace('#', '');
    const theirs = new Linter().verify(source, { rules: { complexity: ['error', 0] } });
    const ours = await findFunctions('a.js', source);
    expect(ours.map(({ complexity }) => complexity)).toEqual(
      theirs.map(({ message }) => Number(/of (\d+)/.exec(message)[1])),
    );
  });
  await fc.assert(property, { seed: 1 });
});
