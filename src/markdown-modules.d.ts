/** Prompts and templates are imported as text; see scripts/esbuild-options.js and vitest.config.js. */
declare module '*.md' {
  const text: string;
  export default text;
}
