// The files under research/<slug>/, in the format that the config names.
import type { Config } from '../../config/schema.ts';
import { writeFrontMatter } from '../../markdown/front-matter.ts';
import { blocks, fence, list, Markdown, md } from '../../markdown/write.ts';
import type { Draft } from '../../repo/draft.ts';
import { printable } from '../../text/defuse.ts';
import type { Companion, Form } from './companions.ts';
import { htmlPage } from './html.ts';

type Format = Config['research']['format'];

export interface Piece {
  /** Its file's name, without the ending. */
  name: string;
  title: string;
  /** Front matter in Markdown, and a list at the foot of a page. */
  about: Record<string, string>;
  body: Markdown;
}

export const PAPER = 'paper';
const ENDINGS: Record<Format, string> = { markdown: 'md', html: 'html' };

export const pathOf = (slug: string, name: string, format: Format): string =>
  `research/${slug}/${name}.${ENDINGS[format]}`;

const everyPathOf = (slug: string, name: string): string[] => [
  pathOf(slug, name, 'markdown'),
  pathOf(slug, name, 'html'),
];

/** A piece as it was last saved, in either format. */
export async function readPiece(draft: Draft, slug: string, name: string): Promise<string | undefined> {
  const [text] = (await draft.readAll(everyPathOf(slug, name))).values();
  return text;
}

/** Replaces a piece, and its copy in the other format. */
export function writePiece(draft: Draft, slug: string, { name, title, about, body }: Piece, format: Format): void {
  const path = pathOf(slug, name, format);
  for (const other of everyPathOf(slug, name)) if (other !== path && draft.has(other)) draft.remove(other);
  const foot = list(Object.entries(about).map(([key, value]) => md`**${key.replaceAll('_', ' ')}:** ${value}`));
  const content =
    format === 'html'
      ? htmlPage(title, blocks(body, new Markdown('***'), foot).source)
      : writeFrontMatter({ title, ...about }, `${body.source}\n`);
  draft.write(path, printable(content));
}

export function companionPiece(form: Form, { title, text, ...brief }: Companion, format: Format): Piece {
  // A post is pasted as it is, so a page has to keep its line breaks.
  const post = format === 'html' ? fence(text) : new Markdown(text);
  const body = form.isPost ? post : blocks(md`# ${title}`, new Markdown(text));
  return { name: form.name, title, about: brief, body };
}
