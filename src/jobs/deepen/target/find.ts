import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { InputError } from '../../../errors.ts';
import { linesOf } from '../../../markdown/lines.ts';
import { code, md } from '../../../markdown/write.ts';
import { findSlice, requireSlice } from '../../../plans/find.ts';
import { type Plan, spelt } from '../../../plans/layout.ts';
import { checkPlansWritable, openPlans, planLink, updatePlans } from '../../../plans/store.ts';
import { readTexts } from '../../../plans/text-files.ts';
import { Draft } from '../../../repo/draft.ts';
import { cleanPath } from '../../../repo/paths.ts';
import type { JobRequest, Ports } from '../../job.ts';
import type { Files } from '../plan/sections.ts';
import { onBranch } from './branch.ts';
import { locate, onDisk } from './disk.ts';
import type { Place } from './place.ts';

/** The plan that a request is about. */
export interface Target {
  /** A slice's or session plan's name, or a file's path. */
  name: string;
  /** Absent for a file in the repository. */
  plan?: Plan;
  /** The one that takes the Decision Record first. */
  paths: string[];
  /** Where a `prd.json` beside the plan would be. */
  prd?: string;
  place: Place;
}

const MARKDOWN = /\.(?:md|markdown|mdx|mdc)$/i;
const BESIDE_PLAN = ['shared.md', 'backend.md', 'frontend.md', 'flows.md', 'schema.mmd'];
/** Every researcher reads all of a plan, and the reviewer reads it twice over. */
const LONGEST_PLAN = 300_000;

/** A Markdown file of that path wins over a plan of that name. */
export async function findTarget(request: JobRequest, ports: Ports): Promise<Target> {
  const name = request.words.join(' ').trim();
  const file = MARKDOWN.test(name) ? await findFile(name, request, ports) : undefined;
  if (file) return file;

  const plans = await openPlans(ports);
  const clues = { name, subject: request.subject, branch: ports.host.start.branch };
  if (/[./]/.test(name) && !(await findSlice(plans, clues))) {
    throw new InputError(`There is no Markdown file ${name}, and no plan of that name. Give the path of a .md file.`);
  }
  const plan = await requireSlice(plans, clues);
  if (plan.retired) throw new InputError(`${plan.name} is retired. Ask for a new plan for further work.`);
  if (!plans.has(plan.path)) throw new InputError(`There is no ${plan.path}. Ask for plan to write it.`);
  await checkPlansWritable(ports);

  const place: Place = {
    draft: plans,
    async save(message, change) {
      const { commit } = await updatePlans(ports, message, change);
      const file = planLink(ports, plan.path, code(plan.path));
      return { commit, where: md`${file} is saved on the branch ${code(ports.config.plans.branch)}.` };
    },
  };
  if (plan.kind === 'session') return { name: plan.name, plan, paths: [plan.path], place };
  const beside = BESIDE_PLAN.map((file) => spelt(plans, `${plan.folder}/${file}`));
  return { name: plan.name, plan, paths: [plan.path, ...beside], prd: `${plan.folder}/prd.json`, place };
}

async function findFile(typed: string, request: JobRequest, ports: Ports): Promise<Target | undefined> {
  const { repo, host, scope } = ports;
  const pull = request.subject?.pullRequest;
  if (pull && pull.headBranch !== host.start.branch) {
    throw new InputError("A file on a fork's pull request cannot be changed. Run deepen on it in the terminal.");
  }
  const path = host.local ? await locate(repo, host.local.cwd, typed) : cleanPath(typed);
  if (!path || (!host.local && !(await Draft.open(repo, host.start.commit)).has(path))) return undefined;
  const isBanned = (file: string): boolean => scope.hidden(file) || scope.protection(file) === 'configured';
  if (isBanned(path))
    throw new InputError(`${path} is under scope.hide or scope.protect. Take it out, or move the plan.`);
  if (!MARKDOWN.test(path)) throw new InputError(`${typed} is a link to ${path}, which is not a Markdown file.`);
  if (!host.local && scope.protection(path) === 'control') {
    throw new InputError(`${path} is protected. Lift that with scope.unprotect, or run deepen in the terminal.`);
  }

  const beside = posix.join(posix.dirname(path), 'prd.json');
  const prd = isBanned(beside) ? undefined : beside;
  const place = host.local ? await onDisk(repo, prd ? [path, prd] : [path]) : await onBranch(path, request, ports);
  return { name: path, paths: [path], prd, place };
}

/** The texts of the target's files that exist in `draft`. */
export async function readFiles(draft: Draft, { name, paths }: Target): Promise<Files> {
  const files = await readTexts(draft, paths);
  const all = [...files.values()].join('');
  if (!files.has(paths[0]!)) throw new InputError(`${paths[0]} is gone, or is a link. Give the plan's own path.`);
  if (all.includes('\0')) throw new InputError(`${name} is not text. Give a Markdown plan.`);
  if (all.length > LONGEST_PLAN) {
    throw new InputError(`${name} is over the limit of ${LONGEST_PLAN.toLocaleString('en-US')} characters. Split it.`);
  }
  for (const [path, text] of files) await checkEncoding(draft, path, text);
  return files;
}

/** A byte that could not be decoded cannot be written back, so its section would not stay the same. */
async function checkEncoding(draft: Draft, path: string, text: string): Promise<void> {
  const line = linesOf(text).find((one) => one.text.includes('\uFFFD'));
  if (!line || isUtf8((await draft.bytes(path))!)) return;
  throw new InputError(
    `${path} has an unreadable character on line ${line.number}. Mend it, and save the file as UTF-8.`,
  );
}
