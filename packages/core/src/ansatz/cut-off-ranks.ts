// Where a plan's cut-off falls among the sampled items. For unrelated weights its rank is about binomial. Late in
// a walk the candidates are alike, and so are their ranks, which allows a far narrower bracket.

// These are empirical, and affect speed alone.
const REMEMBERED = 64;
/** Added on both sides of the ranks seen: so many ranks, and this share of their range. */
const LEAST_MARGIN = 3;
const MARGIN = 0.5;

type Ranks = readonly [first: number, last: number];

export class CutOffRanks {
  private budget = Number.NaN;
  private recent: number[] = [];

  add(budget: number, ranks: readonly number[]): void {
    this.recent = budget === this.budget ? [...this.recent, ...ranks].slice(-REMEMBERED) : [...ranks];
    this.budget = budget;
  }

  /** The part of the binomial bracket in which the recent cut-offs fell. */
  narrow(budget: number, [first, last]: Ranks): Ranks {
    if (budget !== this.budget || this.recent.length < REMEMBERED) return [first, last];
    const [least, most] = [Math.min(...this.recent), Math.max(...this.recent)];
    const margin = LEAST_MARGIN + Math.ceil(MARGIN * (most - least));
    const narrowed = [Math.max(first, least - margin), Math.min(last, most + margin)] as const;
    return narrowed[0] < narrowed[1] ? narrowed : [first, last];
  }
}
