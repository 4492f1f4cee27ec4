// Which nodes can be built side by side.
import { InputError } from '../errors.ts';
import { matcher } from '../repo/paths.ts';
import { type Dependent, graphFaults } from './work-graph.ts';

/**
 * Groups nodes so that each comes after all that it depends on, and no file matches the `writes` of two in one wave.
 * Statuses play no part. Throws an `InputError` for a graph with faults.
 */
export function waves<Node extends Dependent & { writes: string[] }>(nodes: readonly Node[]): Node[][] {
  const faults = graphFaults(nodes);
  if (faults.length > 0) throw new InputError(`The work graph cannot be put in order. ${faults.join(' ')}`);
  const found: Node[][] = [];
  const waiting = new Map(nodes.map((node) => [node.id, node]));
  while (waiting.size > 0) {
    const wave: Node[] = [];
    for (const node of waiting.values()) {
      const isReady = !node.depends_on.some((id) => waiting.has(id));
      if (isReady && !wave.some((other) => mayOverlap(node.writes, other.writes))) wave.push(node);
    }
    for (const { id } of wave) waiting.delete(id);
    found.push(wave);
  }
  return found;
}

/** False only when no path, existing or not, can match both. An empty list says nothing, so it may overlap any. */
export function mayOverlap(some: readonly string[], others: readonly string[]): boolean {
  const [left, right] = [some, others].map((globs) => globs.filter((glob) => !glob.startsWith('!')).map(fixedSegments));
  if (!left?.length || !right?.length) return true;
  // A glob that matches a folder matches all in it, so only a segment that both have can tell them apart.
  return left.some((a) => right.some((b) => a.slice(0, b.length).every((segment, i) => segmentsMeet(segment, b[i]!))));
}

/** The leading segments that each stand for exactly one folder or file name. */
function fixedSegments(glob: string): string[] {
  const segments = glob
    .normalize()
    .replace(/^\.?\/+/, '')
    .split('/');
  const isLoose = (segment: string): boolean =>
    /^\.{0,2}$|\*\*|\\/.test(segment) || /[{[(|]/.test(segment.replace(/\{[^{}]*\}|\[[^[\]]*\]|\([^()]*\)/g, ''));
  const loose = segments.findIndex(isLoose);
  return loose < 0 ? segments : segments.slice(0, loose);
}

const SPECIAL = /[*?[\]{}()!+@|"^]/;

/** Letter case is ignored, as some file systems ignore it. */
function segmentsMeet(a: string, b: string): boolean {
  const [left, right] = [a.toLowerCase().split(SPECIAL), b.toLowerCase().split(SPECIAL)];
  if (left.length === 1 && right.length === 1) return left[0] === right[0];
  if (left.length === 1) return matcher([`./${b}`], { anyCase: true })(a);
  if (right.length === 1) return segmentsMeet(b, a);
  const [starts, ends] = [[left[0]!, right[0]!] as const, [left.at(-1)!, right.at(-1)!] as const];
  return (
    (starts[0].startsWith(starts[1]) || starts[1].startsWith(starts[0])) &&
    (ends[0].endsWith(ends[1]) || ends[1].endsWith(ends[0]))
  );
}
