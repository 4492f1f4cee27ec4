import type { Nodes } from 'mdast';
import { parse } from '../../markdown/read.ts';

const STYLE = `body{font:17px/1.6 system-ui,sans-serif;max-width:46rem;margin:2rem auto;padding:0 1rem}
table{border-collapse:collapse}td,th{border:1px solid #8886;padding:.3rem .6rem;text-align:left}pre{white-space:pre-wrap}`;

const TAGS: Partial<Record<Nodes['type'], string>> = {
  blockquote: 'blockquote',
  delete: 'del',
  emphasis: 'em',
  listItem: 'li',
  paragraph: 'p',
  strong: 'strong',
};

const escape = (text: string): string => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
const element = (tag: string, inner: string): string => `<${tag}>${inner}</${tag}>`;

/** A page that search engines are asked not to index. It holds no script, and loads nothing. */
export function htmlPage(title: string, markdown: string): string {
  return [
    '<!doctype html>',
    '<html>',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="robots" content="noindex">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    element('title', escape(title)),
    element('style', STYLE),
    '</head>',
    '<body>',
    ...parse(markdown).children.map(htmlOf),
    '</body>',
    '</html>\n',
  ].join('\n');
}

function htmlOf(node: Nodes): string {
  const inner = (): string => ('children' in node ? node.children.map(htmlOf).join('') : '');
  switch (node.type) {
    case 'heading':
      return element(`h${node.depth}`, inner());
    case 'list':
      return element(node.ordered ? 'ol' : 'ul', inner());
    case 'link':
      return /^https?:\/\//i.test(node.url) ? `<a href="${escape(node.url)}">${inner()}</a>` : inner();
    case 'code':
      return element('pre', element('code', escape(node.value)));
    case 'inlineCode':
      return element('code', escape(node.value));
    case 'break':
      return '<br>';
    case 'thematicBreak':
      return '<hr>';
    case 'table': {
      const rows = node.children.map((row, i) => row.children.map((cell) => element(i ? 'td' : 'th', htmlOf(cell))));
      return element('table', rows.map((cells) => element('tr', cells.join(''))).join('\n'));
    }
    default: {
      const tag = TAGS[node.type];
      if (tag) return element(tag, inner());
      return 'value' in node ? escape(node.value) : inner();
    }
  }
}
