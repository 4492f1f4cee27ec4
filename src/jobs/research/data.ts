import { code, type Content, md } from '../../markdown/write.ts';
import { Draft } from '../../repo/draft.ts';
import { matcher } from '../../repo/paths.ts';
import { head } from '../../text/cut.ts';
import { decode } from '../../text/decode.ts';
import type { Ports } from '../job.ts';

const MOST_FILES = 10;
const LONGEST_FILE = 20_000;

/** The committed files that `research.data-sources` names, and a note for all that was left out. */
export async function readData(ports: Ports): Promise<{ data: Map<string, string>; notes: Content[] }> {
  const globs = ports.config.research['data-sources'];
  const draft = await Draft.open(ports.repo, ports.host.start.commit);
  const wanted = matcher(globs);
  const paths = draft.paths().filter((path) => wanted(path) && !ports.scope.hidden(path));
  const notes: Content[] = globs
    .filter((glob) => !glob.startsWith('!') && !paths.some(matcher([glob])))
    .map((glob) => md`The data source ${code(glob)} matches no committed file.`);
  if (paths.length > MOST_FILES) notes.push(`Only the first ${MOST_FILES} of ${paths.length} data files were read.`);

  const data = new Map<string, string>();
  for (const path of paths.slice(0, MOST_FILES)) {
    const bytes = await draft.bytes(path);
    const text = bytes && decode(bytes);
    if (!text || text.includes('\0')) {
      notes.push(md`${code(path)} holds no text, and was left out.`);
    } else if (text.length > LONGEST_FILE) {
      notes.push(md`Only the first ${LONGEST_FILE} characters of ${code(path)} were read.`);
      data.set(path, `${head(text, LONGEST_FILE)}\n[Cut here. Draw no total from this file.]`);
    } else {
      data.set(path, text);
    }
  }
  return { data, notes };
}
