import type { Content, Markdown } from '../../markdown/write.ts';
import { countTests } from '../../suite/reports/results.ts';
import type { JobResult, Ports } from '../job.ts';
import type { Chain } from './chain.ts';
import { nextStep, shortfallOf } from './report.ts';

interface Published {
  body: Markdown;
  auditNotes: readonly Content[];
  pullRequest: number | undefined;
}

export function resultOf(ports: Ports, chain: Chain, { body, auditNotes, pullRequest }: Published): JobResult {
  const { order, graph, referee, delivery, audit, hardening } = chain;
  const { plan, place, nodes } = order;
  const shortfall = shortfallOf(chain);
  const done = nodes.filter(({ status }) => status === 'done').length;
  const notes = [...delivery.notes(), ...auditNotes, ...referee.notes(), graph.learningsNote()];
  const short = chain.hasWork ? 'partial' : 'failed';
  return {
    status: shortfall ? short : 'success',
    stopReason: shortfall ?? 'done',
    report: {
      headline: shortfall
        ? `${plan.name} fell short (${shortfall}), with ${done} of ${nodes.length} nodes done`
        : `${plan.name} is built and audited`,
      body,
      notes: notes.filter((note) => note !== undefined),
      next: nextStep(ports, chain),
    },
    fields: {
      slice: plan.name,
      branch: place.branch,
      pullRequest: pullRequest ?? place.pullRequest,
      draft: shortfall !== undefined,
      nodes: nodes.map(({ id, status }) => {
        const { commit, detail } = graph.accounts.get(id) ?? {};
        return { id, status, commit: commit && delivery.idOf(commit), detail };
      }),
      final: countTests(referee.head.run.tests),
      audit: audit && { verdict: audit.verdict, score: audit.score },
      hardening: hardening && { verdict: hardening.verdict, score: hardening.score },
      error: shortfall === 'infra' ? chain.stop?.error : undefined,
    },
  };
}
