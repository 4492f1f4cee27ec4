import type { Host, Subject } from '../../hosts/host.ts';
import type { Delivered } from '../../learnings/destination.ts';
import { blocks, code, link, type Markdown, md } from '../../markdown/write.ts';
import { clip, oneLine } from '../../text/cut.ts';
import type { JobResult } from '../job.ts';

export interface Learned {
  path: string;
  title: string;
  problem: string;
  action: 'created' | 'updated';
}

const HEADLINES = {
  created: 'wrote a learning',
  updated: 'updated the learning that covers this',
  unchanged: 'the store already says this',
};

function summaryOf({ title, problem }: Learned): Markdown {
  return blocks(md`**${title}**`, clip(oneLine(problem), 500));
}

export function pullRequestBody(learned: Learned, subject: Subject | undefined): Markdown {
  return blocks(summaryOf(learned), subject && md`Learned from ${link(subject.title, subject.url)}.`);
}

export function learnedResult(learned: Learned, delivered: Delivered | undefined, host: Host): JobResult {
  const { path, title } = learned;
  const { commit, branch, pullRequest, told } = delivered ?? {};
  const action = delivered ? learned.action : 'unchanged';
  const file = link(code(path), branch && host.links.file(branch, path));
  return {
    status: 'success',
    stopReason: action,
    report: { headline: HEADLINES[action], body: blocks(summaryOf(learned), file, told) },
    fields: { action, path, title, commit, branch, pullRequest },
  };
}

export function failedResult(detail: string, host: Host): JobResult {
  const body = md`The author failed: ${detail}.`;
  const next = md`Ask again, and say what the lesson is: ${code(host.command('learn', 'TEXT'))}.`;
  return { status: 'failed', stopReason: 'worker-failed', report: { headline: 'no learning was written', body, next } };
}
