const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|py|go|java|kt|scala|cs|rb|rs|php|sql)$/;
const NOT_PRODUCT =
  /(?:^|\/)(?:\.[^/]+|tests?|__tests__|specs?|e2e|docs?|examples?|scripts|vendor|node_modules|dist)\//;
/** Folders whose children are each a package. */
const WORKSPACES = /^(?:apps|libs|packages|services|modules)\/[^/]+(?=\/)/;
const MOST_FOLDERS = 12;

/** The folders that hold the product's source, as globs. Where there are many, the largest. */
export function findLayout(paths: readonly string[]): string[] {
  const sizes = new Map<string, number>();
  for (const path of paths) {
    if (!SOURCE.test(path) || NOT_PRODUCT.test(path)) continue;
    const [folder] = WORKSPACES.exec(path) ?? /^[^/]+(?=\/)/.exec(path) ?? [];
    if (folder) sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  }
  const largest = [...sizes].sort(([, a], [, b]) => b - a).slice(0, MOST_FOLDERS);
  return largest.map(([folder]) => `${folder.replace(/[*?[\]{}()!\\]/g, '\\$&')}/**`).sort();
}
