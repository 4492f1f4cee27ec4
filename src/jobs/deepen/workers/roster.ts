import { fill, tagged, taggedFile } from '../../../worker/prompt.ts';
import type { Skill } from '../skills/discover.ts';
import { matchSkills } from '../skills/match.ts';
import { describeLibrary, type Library } from '../versions/libraries.ts';
import architecture from './prompts/lens-architecture.md';
import challenger from './prompts/lens-challenger.md';
import docs from './prompts/lens-docs.md';
import learnings from './prompts/lens-learnings.md';
import performance from './prompts/lens-performance.md';
import security from './prompts/lens-security.md';
import skill from './prompts/lens-skill.md';
import type { Run } from './run.ts';

export interface Researcher {
  name: string;
  /** What its advice rests on. A docs researcher's depends on the pages that it cites. */
  source: 'skill' | 'learning' | 'analysis';
  lens: string;
  /** Only a docs researcher has one. */
  library?: Library;
}

const LONGEST_SKILL = 24_000;
const ALWAYS = Object.entries({ security, architecture, performance, challenger });

/** Who runs, and who had no seat. The seats after the four fixed ones go to each kind in turn. */
export function rosterOf(run: Run, skills: readonly Skill[], seats: number): { seated: Researcher[]; left: string[] } {
  const { focus, libraries, sections } = run.manifest;
  const topic = [sections[0]!.heading, ...focus.map(({ text }) => text)].join('\n');
  const whole = sections.map(({ text }) => text).join('');
  const matched = matchSkills(
    skills,
    whole,
    libraries.map(({ name }) => name),
  );
  const recalled = run.learnings.recall(topic);

  const kinds: Researcher[][] = [
    matched.map((one) => {
      const material = taggedFile(one.path, `${one.description}\n\n${one.body}`, LONGEST_SKILL, 'skill');
      return { name: `${one.kind} ${one.name}`, source: 'skill', lens: fill(skill, { material }) };
    }),
    recalled || run.learnings.critical
      ? [{ name: 'learnings', source: 'learning', lens: fill(learnings, { material: recalled }) }]
      : [],
    libraries.map((library) => {
      const material = tagged('library', describeLibrary(library));
      return { name: `docs ${library.name}`, source: 'analysis', lens: fill(docs, { material }), library };
    }),
  ];
  const inTurn = kinds.flatMap((kind) => kind.map((one, turn) => ({ one, turn }))).sort((a, b) => a.turn - b.turn);
  const all = [
    ...ALWAYS.map(([name, lens]): Researcher => ({ name, source: 'analysis', lens: lens.trim() })),
    ...inTurn.map(({ one }) => one),
  ];
  return { seated: all.slice(0, seats), left: all.slice(seats).map(({ name }) => name) };
}
