import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { submit, type Turn } from '../support/model.ts';
import { plansBranch } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';
import { NO_SUCH_TOOL, searchFailing, searchFinding } from '../support/web-search.ts';

const URLS = ['a', 'b', 'c', 'd', 'e'].map((name) => `https://${name}.example/flags`);
const FOLDER = 'research/feature-flags';
const sources = (urls = URLS) => ({
  sources: urls.map((url, i) => ({ url, stance: i === 4 ? 'opposes' : 'supports', notes: 'Of 1,200 teams, 42% did.' })),
});
const paper = (more = {}) => ({
  summary: 'Of 1,200 teams, 42% ship faster [1].',
  sections: [{ heading: 'Evidence', text: 'See [2, 3] and [4].\n\n| Group | Share |\n| - | - |\n| A < B | 42% |' }],
  opposing_view: 'Flags pile up [5].',
  titles: [3, 9, 4, 5, 6].map((pull, i) => ({ title: `Title ${'ABCDE'[i]}`, accuracy: 8, specificity: 8, pull })),
  ...more,
});
const companion = (text = 'Of 1200 teams, 42 percent ship faster.') => ({
  reader: 'A lead',
  need: 'To decide',
  proof: 'The survey',
  call_to_action: 'Count your flags',
  title: 'Flags',
  text: `${text} Count your flags!`,
});

const PLAIN = {
  sources: () => ({ blocks: searchFinding(...URLS), ...submit(sources()) }),
  summary: () => submit(paper()),
  reader: () => submit(companion()),
};

/** Roles go by the first field of their answer. */
async function research(repo, own = {}, topic = ['Feature', 'flags']) {
  const model = await scriptedModel((turn) => own[turn.answerFields[0]]?.(turn) ?? PLAIN[turn.answerFields[0]]());
  const result = await runCli(repo.root, ['research', ...topic, '--json'], { model });
  const repairs = model.turns.flatMap(({ results }) => results.map(({ text }) => text)).join('\n');
  return { ...result, repairs, of: (field: string) => model.turns.filter((turn) => turn.answerFields[0] === field) };
}

test('writes a paper and three companions, through a paused turn and a failed search', async () => {
  const repo = scratchRepo({ 'data/ours.csv': 'private,7' }, { research: { 'data-sources': ['data/*'], tone: 'Dry' } });
  const { code, json, of } = await research(repo, {
    sources: ({ index }: Turn) =>
      index === 0
        ? { blocks: [...searchFailing('too_many_requests'), ...searchFinding(...URLS)], stopReason: 'pause_turn' }
        : submit(sources()),
  });

  const plans = plansBranch(repo);
  expect([code, json.title, repo.git('status', '--porcelain')]).toEqual([0, 'Title B', '']);
  expect(json.files).toEqual(
    ['paper', 'x-article', 'linkedin-article', 'linkedin-post'].map((f) => `${FOLDER}/${f}.md`),
  );
  expect(plans.read(`${FOLDER}/paper.md`)).toMatch(
    /# Title B[^]*## The opposing view[^]*\(https:\/\/e.example\/flags\)/,
  );
  expect(plans.read(`${FOLDER}/linkedin-post.md`)).toContain('call_to_action: Count your flags');
  expect(json.report).toContain('1 search failed: too_many_requests');
  const seesData = (field: string) => JSON.stringify(of(field)[0].body).includes('private,7');
  expect(['sources', 'summary', 'reader'].map(seesData)).toEqual([false, true, false]);
  expect(of('reader')[0].system).toContain('Tone: Dry');
});

test('sends back URLs that no search returned, numbers that are not in the paper, and a long post', async () => {
  const repo = scratchRepo({}, { research: { sections: ['Evidence'] } });
  const first = (reply) => (turn: Turn) => (turn.index === 0 ? reply : undefined);
  const sections = [{ heading: 'Other', text: 'As [x](https://invented.example/) and [9] say.' }];
  const { code, repairs } = await research(repo, {
    sources: first({ blocks: searchFinding(...URLS), ...submit(sources([...URLS, 'https://made.up/'])) }),
    summary: first(submit(paper({ sections, opposing_view: 'None.' }))),
    reader: first(submit(companion(`57% did. ${'Long. '.repeat(500)}`))),
  });

  expect(code).toBe(0);
  for (const fault of [
    'No search returned https://made.up/',
    'https://invented.example/ is not one of the sources',
    'There is no source [9]',
    'Cite at least 5',
    'must cite a source that opposes: [5]',
    'Use these headings, in this order: Evidence',
    'The number 57% is not in the paper',
    'the limit is 3000',
  ]) {
    expect(repairs).toContain(fault);
  }
});

test('asking again updates the folder, here as noindex HTML, and keeps other files', async () => {
  const repo = scratchRepo({}, { research: { format: 'html' } });
  const plans = plansBranch(repo, { [`${FOLDER}/paper.md`]: 'The old paper', [`${FOLDER}/notes.md`]: 'Mine' });
  const { json, of } = await research(repo, {}, ['feature FLAGS']);

  expect(plans.paths().sort()).toEqual([...json.files, `${FOLDER}/notes.md`].sort());
  expect(of('summary')[0].prompt).toContain('The old paper');
  const { document } = new JSDOM(plans.read(`${FOLDER}/paper.html`)).window;
  expect(document.querySelector('meta[name=robots]').content).toBe('noindex');
  expect(document.querySelector('td').textContent).toBe('A < B');
  expect([...document.querySelectorAll('a')].map(({ href }) => href)).toEqual(URLS);
});

test('saves the paper when a companion never passes', async () => {
  const repo = scratchRepo();
  const reader = ({ prompt }: Turn) => (prompt.includes('X article') ? submit(companion('99 teams.')) : undefined);
  const { code, json } = await research(repo, { reader });
  expect([code, json.status]).toEqual([1, 'partial']);
  expect(
    plansBranch(repo)
      .paths()
      .filter((path) => path.startsWith(FOLDER)),
  ).toHaveLength(3);
});

test.each([
  ['config turns search off', { 'web-search': false }, undefined, 'no-web-access'],
  ['the gateway refuses the tool', {}, NO_SUCH_TOOL, 'no-web-access'],
  ['the gateway ignores the tool and the model invents', {}, submit(sources()), 'no-web-access'],
  ['the model only says that it cannot search', {}, { text: 'I cannot search.' }, 'no-web-access'],
  ['every search fails', {}, { blocks: searchFailing('unavailable'), ...submit(sources()) }, 'no-web-access'],
  ['there is one page', {}, { blocks: searchFinding(URLS[0]), ...submit(sources([URLS[0]])) }, 'too-few-sources'],
])('saves nothing when %s', async (_case, config, reply, stopReason) => {
  const repo = scratchRepo({}, { research: config });
  const { code, json, of } = await research(repo, { sources: () => reply });
  expect([code, json.stopReason, plansBranch(repo).head(), of('summary')]).toEqual([1, stopReason, undefined, []]);
  expect(json.report).not.toContain('.example');
});

test('refuses to start with no topic', async () => {
  const { code, json } = await research(scratchRepo(), {}, []);
  expect([code, json.error]).toEqual([2, expect.stringContaining('needs a topic')]);
});
