import { blocks, code, type Content, fence, join, Markdown, md, table } from '../markdown/write.ts';
import { clip, oneLine } from '../text/cut.ts';
import type { WorkNode } from './work-graph.ts';
import { waves } from './work-graph-waves.ts';

const LONGEST_LABEL = 70;

/** A new WORKGRAPH.md. Only the JSON holds statuses, so that nothing else in the file goes stale as work goes on. */
export function writeWorkGraph(name: string, nodes: readonly WorkNode[], remark?: Content): string {
  // Written as it is, since it is data: a JSON string holds no line break, so none can close the fence.
  const json = new Markdown(`\`\`\`json\n${JSON.stringify({ nodes }, null, 2)}\n\`\`\``);
  const page = blocks(
    md`# Work graph: ${name}`,
    remark,
    md`## Waves`,
    drawGraph(nodes),
    waveTable(nodes),
    md`## Nodes`,
    'This block is what counts, and you may edit it. The waves above show it as it was accepted.',
    json,
  );
  return `${page.source}\n`;
}

/** A fenced Mermaid flowchart, with a box around each wave. A node with a risk gate is a hexagon. */
export function drawGraph(nodes: readonly WorkNode[]): Markdown {
  // Ids are made up here, since a node's own could be a Mermaid keyword such as `end`.
  const keys = new Map(nodes.map(({ id }, i) => [id, `n${i + 1}`]));
  const shape = ({ id, title, risk_gate }: WorkNode): string => {
    const label = clip(oneLine(`${id}: ${title}`), LONGEST_LABEL);
    const quoted = `"${label.replace(/[^\p{L}\p{N} .,:/'…-]/gu, (letter) => `#${letter.codePointAt(0)};`)}"`;
    return `    ${keys.get(id)}${risk_gate ? `{{${quoted}}}` : `[${quoted}]`}`;
  };
  const lines = [
    'flowchart TD',
    ...waves(nodes).flatMap((wave, i) => [`  subgraph wave${i + 1}["Wave ${i + 1}"]`, ...wave.map(shape), '  end']),
    ...nodes.flatMap(({ id, depends_on }) => depends_on.map((other) => `  ${keys.get(other)} --> ${keys.get(id)}`)),
  ];
  return fence(lines.join('\n'), 'mermaid');
}

export function waveTable(nodes: readonly WorkNode[]): Markdown {
  const rows = waves(nodes).flatMap((wave, i) =>
    wave.map((node) => [
      i + 1,
      code(node.id),
      node.title,
      join(node.depends_on.map(code)),
      join(node.writes.map(code)),
    ]),
  );
  return table(['Wave', 'Node', 'Title', 'After', 'Writes'], rows);
}
