import { parse, type ParserPlugin } from '@babel/parser';

/** The syntax tree of a JavaScript or TypeScript file. Throws a `SyntaxError` when it cannot be had. */
export function parseSource(path: string, source: string): unknown {
  const plugins: ParserPlugin[] = ['decorators', 'decoratorAutoAccessors', 'deprecatedImportAssert'];
  plugins.push(/\.[cm]?tsx?$/.test(path) ? 'typescript' : 'flow');
  // In a .ts file, `<T>x` is a cast.
  if (!/\.[cm]?ts$/.test(path)) plugins.push('jsx');
  return parse(source, { sourceType: 'unambiguous', errorRecovery: true, attachComment: false, plugins }).program;
}
