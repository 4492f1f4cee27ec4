import { type Citation, costOf, type Finding, scoreOf, worstFirst } from './findings.ts';

export interface ItemResult {
  /** `unverified` was called implemented, with no quotation that code could verify. */
  status: 'implemented' | 'deviating' | 'missing' | 'unverified' | 'unanswered';
  evidence?: Citation;
}

export interface Fix {
  commit: string;
  findings: string[];
  files: string[];
}

const LEAST_GAIN = 2;

/** All that one audit knows. Only what code has checked is entered here. */
export class Ledger {
  readonly items = new Map<string, ItemResult>();
  readonly fixes: Fix[] = [];
  /** What is worth telling and does not count against the score. */
  readonly notes: string[] = [];
  readonly #findings = new Map<string, Finding>();
  readonly #rounds: Finding[][] = [];

  /** The worst first. */
  all(): Finding[] {
    return [...this.#findings.values()].sort(worstFirst);
  }

  open(): Finding[] {
    return this.all().filter(({ state }) => state !== 'fixed');
  }

  /** One finding counts once, however often it is reported. One that was fixed and is back is regressing. */
  add(finding: Finding): void {
    const known = this.#findings.get(finding.id);
    if (!known) this.#findings.set(finding.id, finding);
    else if (known.state === 'fixed') {
      const blocker = { kind: 'regressing', why: 'It was fixed, and a later fix brought it back.' } as const;
      this.#findings.set(finding.id, { ...finding, history: known.history, blocker });
    } else if (worstFirst(finding, known) < 0) known.severity = finding.severity;
  }

  endRound(): void {
    this.#rounds.push(this.open().map((finding) => ({ ...finding })));
  }

  /** The score after each round. */
  scores(): number[] {
    return this.#rounds.map(scoreOf);
  }

  /** The gain is taken before the score's floor of 0, so that progress far below it counts. */
  isStalled(): boolean {
    const [before, now] = this.#rounds.slice(-2);
    if (!before || !now) return false;
    const isSame = now.length === before.length && now.every(({ id }) => before.some((old) => old.id === id));
    return isSame || costOf(before) - costOf(now) < LEAST_GAIN;
  }
}
