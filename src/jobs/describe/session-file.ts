// A spec as Markdown: the session plan, and the same again for a report.
import { readFrontMatter, setFrontMatter } from '../../markdown/front-matter.ts';
import { applyEdits, lineEnd } from '../../markdown/lines.ts';
import { sections } from '../../markdown/read.ts';
import { blocks, code, join, list, Markdown, md } from '../../markdown/write.ts';
import { asFile, prose } from '../../plans/prose.ts';
import { passagesOf } from '../../plans/slice/passages.ts';
import { CASE_TYPES, countsOf, type Spec, type TestCase } from './spec.ts';

const OWN_SECTIONS = /^(?:context|test cases|counts)$/i;

/** Of an earlier version, the front matter and the sections that people added are kept. */
export function drawSessionFile(spec: Spec, frontMatter: Record<string, unknown>, earlier = ''): string {
  const { end, body } = readFrontMatter(earlier);
  const all = sections(body);
  const replaced = [
    ...all
      .filter(({ depth }) => depth === 1)
      .slice(0, 1)
      .map(({ start, bodyStart }) => ({ start, end: bodyStart, text: '' })),
    ...all
      .filter(({ depth, heading }) => depth === 2 && OWN_SECTIONS.test(heading))
      .map(({ start, end }) => ({ start, end, text: '' })),
  ];
  const kept = applyEdits(body, replaced).trim();
  const eol = lineEnd(earlier);
  const parts = [earlier.slice(0, end), asFile(drawSpec(spec)).replaceAll('\n', eol), kept && kept + eol];
  return setFrontMatter(parts.filter(Boolean).join(eol), frontMatter);
}

/** A session plan for a report. People may have edited it, so only its outline is taken as markup. */
export function quoteSessionFile(text: string): Markdown {
  const lines = passagesOf('', text).map(({ kind, depth, text: words }) => {
    if (kind === 'heading') return `\n${depth <= 2 ? '###' : '####'} ${prose(words).source}\n`;
    const [, label, rest = ''] = /^([A-Z][A-Za-z ]{1,20}:)(.*)$/.exec(words) ?? [];
    const shown = label ? join([md`**${label}**`, prose(rest)], ' ') : prose(words);
    return `${kind === 'item' && depth > 0 ? '  ' : ''}- ${shown.source}`;
  });
  const whole = lines.join('\n');
  return new Markdown(whole.replace(/\n{3,}/g, '\n\n').trim());
}

const heading = (title: string): Markdown => md`## ${title}`;

function drawSpec(spec: Spec): Markdown {
  const counts = countsOf(spec.cases);
  const affected = spec.affected.map(({ path, line, what }) => md`${code(`${path}:${line}`)} ${prose(what)}`);
  return blocks(
    md`# ${prose(spec.title)}`,
    heading('Context'),
    list([
      md`**Type:** ${spec.type}`,
      join([new Markdown('**Affected:**'), list(affected)], '\n'),
      md`**Current behaviour:** ${prose(spec.current)}`,
      md`**Desired behaviour:** ${prose(spec.desired)}`,
      ...(spec.rootCause?.trim() ? [md`**Root cause:** ${prose(spec.rootCause)}`] : []),
    ]),
    heading('Test cases'),
    ...spec.cases.map(drawCase),
    heading('Counts'),
    `${CASE_TYPES.map((type) => `${counts[type]} ${type}`).join(', ')}: ${spec.cases.length} in all.`,
  );
}

function drawCase(
  { title, type, given, when, then, method, path, status, errorCode }: TestCase,
  index: number,
): Markdown {
  const hasCode = errorCode && errorCode.toLowerCase() !== 'none';
  const api =
    method &&
    join([md`**API:** ${code(`${method} ${path}`)} gives ${status ?? ''}`, hasCode ? code(errorCode) : undefined], ' ');
  return blocks(
    md`### TC-${index + 1}: ${prose(title)} (${type})`,
    list([
      md`**Given:** ${prose(given)}`,
      md`**When:** ${prose(when)}`,
      md`**Then:** ${prose(then)}`,
      ...(api ? [api] : []),
    ]),
  );
}
