import { SCHEMA, type Slice, type SliceFiles, LONGEST_FILE } from '../slice.ts';
import { distinct, type Problem } from './problem.ts';

const ANYWHERE =
  /\b(?:TBD|TBC|TBA|FIXME)\b|\b[Ff]ill (?:this|me) in(?: later)?\.?$|\b[Tt]his (?:section )?is a placeholder\b|\{placeholder\}|\b[Tt]bd\b|(?<![\w-])XXX(?![\w-])|\?\?\?|[Ll]orem [Ii]psum|\b[Tt]o be (?:determined|decided|defined|written|filled in)\b(?! (?:by|in|as|from|when|with|to|at)\b)|NEEDS CLARIFICATION|\bPLACEHOLDER\b/;
const SLOT_WORDS =
  'placeholder|fill(?: me| this)? in|insert|describe|add|your|todo|role|action|outcome|benefit|feature name|description';
const IN_PROSE = new RegExp(
  String.raw`\{\{[^{}]*\}\}|(?<![\w/=])<(?:${SLOT_WORDS})\b[^<>]*>|(?<![\w/=])\[(?:(?:placeholder|fill|insert|describe)\b[^[\]]*|${SLOT_WORDS.replace('|add', '')})\](?![([]| (?:button|column|tab|link|menu|field)\b)`,
  'i',
);
const WHOLE_LINE =
  /^(?:\w+(?: \w+){0,2}: *)?(?:\.{3}|…|`?todo`?\.?|`TBD`|placeholder\.?|coming soon\.?|WIP\.?|<[a-z]+(?: [a-z]+)+>)$/i;
const TODO = /(?<![\w-])TODO(?![\w-])/;
const TODO_NOTE = /^\W*TODO\s*[:(]|(?:\/\/|#|%%|<!--|[.(])\s*TODO\b/;
const QUIET_TODO = /^(?:Todo|todo|To do): \w|^`TODO`$/;
/** TODO is also a task's state, and an entity of every to-do app. */
const TODO_AS_A_VALUE = /\b(?:DONE|DOING|IN_PROGRESS)\b|-->|["'`]TODO["'`]/;

/** The first placeholder in one line of prose. Quoted text and inline code are examples, and are let be. */
export function placeholderIn(text: string, todoIsAName = false): string | undefined {
  const prose = text.replace(/`(TBD|FIXME)`|`[^`]*`|"[^"]*"|“[^”]*”/g, '`$1`');
  const isNote = TODO_NOTE.test(prose) || (TODO.test(prose) && !todoIsAName && !TODO_AS_A_VALUE.test(text));
  if (isNote) return 'TODO';
  return (
    (ANYWHERE.exec(prose) ?? IN_PROSE.exec(prose))?.[0] ?? (isOnlyAPlaceholder(text, todoIsAName) ? text : undefined)
  );
}

function isOnlyAPlaceholder(text: string, todoIsAName: boolean): boolean {
  // "Todo" and "status: todo" are a name and a value.
  return (
    WHOLE_LINE.test(text) && (!/todo/i.test(text) || /^TODO\.?$/.test(text) || (!todoIsAName && /^todo\.?$/.test(text)))
  );
}

export function placeholders({ passages, entities }: Slice, files: SliceFiles): Problem[] {
  const todoIsAName = entities.some(({ name }) => name === 'TODO');
  const isOfTodos = entities.some(({ name }) => /todo|task|card/i.test(name));
  const inCode = (text: string): string | undefined =>
    /\b(?:TBD|FIXME)\b/.exec(text)?.[0] ?? (TODO_NOTE.test(text) && !text.includes('-->') ? 'TODO' : undefined);

  const inMarkdown = passages.map(({ file, line, kind, text, cells }) => {
    if (kind === 'code') return { file, line, found: inCode(text) };
    if (kind === 'heading' && todoIsAName && text === 'TODO') return { file, line };
    const whole = placeholderIn(text, todoIsAName) ?? (!isOfTodos && QUIET_TODO.test(text) ? 'TODO' : undefined);
    return { file, line, found: whole ?? cells?.find((cell) => /^(?:\.{3}|…|\?)$/.test(cell.text))?.text };
  });
  // Comments and the diagram have no passages.
  const elsewhere = [...files].flatMap(([file, text]) =>
    (text.length > LONGEST_FILE ? [] : text.split(/\r\n?|\n/)).map((source, i) => {
      const comment = /(?:^|[^`])<!--\s*(TODO|TBD|FIXME)\b/.exec(source)?.[1];
      return { file, line: i + 1, found: file === SCHEMA ? inCode(source) : comment };
    }),
  );
  const problems = [...inMarkdown, ...elsewhere].flatMap(({ file, line, found }) =>
    found ? [{ file, line, message: `"${found}" is a placeholder. Write the real content, or remove it.` }] : [],
  );
  return distinct(problems, ({ file, line }) => `${file}:${line}`);
}
