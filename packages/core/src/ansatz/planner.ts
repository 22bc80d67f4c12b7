// Turns sets of weights into plans: each plan holds the items with the highest scores.
//
// Each set of weights has a lane, and its cut-off is the lowest score that gets into its plan.
// 1. Score a sample of the items, and take from it a bracket: two scores that should enclose the cut-off.
// 2. Score all items. Those above the bracket are in, those below are out, and only the rest are ranked.
// The bracket only saves time: when it misses the cut-off, the lane is done again without one.
//
// Where items have costs, they rank by score per cost. The plan ends before the first that the budget cannot
// buy, leaving aside those that cost more than all of it.

import { spendable, withSlack } from "../problem/budget.ts";
import { perProblem } from "../problem/per-problem.ts";
import { type Plan, planOfFlags } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import { type Address, Kernel, LATER, zeros } from "../wasm/kernel.ts";
import { LANES, ROW_BYTES, type ScoreItems } from "./ansatz-kernel.ts";
import { CutOffRanks } from "./cut-off-ranks.ts";
import code, { type Boundary } from "./generated/ansatz.ts";
import { Scorer } from "./scorer.ts";
import type { Weights } from "./weights.ts";

/** Scores are made and classified in blocks that fit the first-level cache: 256 rows are 16 KB. */
const BLOCK_ITEMS = 256;
/** Half the width of a bracket, in standard deviations of the cut-off's rank in the sample. */
const BRACKET_DEVIATIONS = 3;

/** Costs vary within the sample too, which moves the cut-off further. Empirical; it affects speed alone. */
const COST_DEVIATIONS = 5;
/** A free item ranks as if it cost this share of the mean, which keeps its score finite. */
const LEAST_COST = 1e-6;

type Bracket = readonly [lower: number, upper: number];
const LIST_ALL: Bracket = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const LIST_NONE: Bracket = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];

/** The lanes whose bits are set in a mask, ascending. */
export function lanesOf(mask: number): number[] {
  const lanes: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) lanes.push(31 - Math.clz32(rest & -rest));
  return lanes;
}

export function planInLane(masks: Int32Array, lane: number): Plan {
  const items: number[] = [];
  for (let item = 0; item < masks.length; item++) if ((masks[item] >>> lane) & 1) items.push(item);
  return new Int32Array(items);
}

class Planner {
  private readonly kernel: Kernel<Boundary>;
  private readonly scorer: Scorer;
  private readonly cutOffRanks = new CutOffRanks();
  private readonly itemCount: number;
  private readonly block: Address;
  private readonly flags: Address;
  /** Where items have costs: the budget that the kernel's `allowed` was last set for. */
  private lastBudget = Number.NaN;
  /** For each item, the lanes whose plan holds it. Each call of `plan` overwrites it. */
  readonly masks: Int32Array;

  constructor(private readonly problem: Problem) {
    const { graph, allowed, costs } = problem;
    const itemCount = allowed.length;
    const mean = costs ? spendable(problem, Infinity) / problem.allowedCount || 1 : 1;
    const thriftOf = (cost: number) => 1 / Math.min(1 / LEAST_COST, Math.max(LEAST_COST, cost / mean));
    const kernel = new Kernel(code, {
      itemCount,
      allowed,
      offsets: graph.offsets,
      classOfNode: LATER,
      // `lanesUnlike` reads masks and flags four items at a time.
      masks: zeros(4 * (itemCount + 3)),
      lists: zeros(8 * LANES * itemCount),
      costs: costs ?? null,
      thrift: costs ? Float32Array.from(costs, thriftOf) : null,
    });
    this.kernel = kernel;
    this.itemCount = itemCount;
    this.scorer = new Scorer(kernel, problem);
    this.block = kernel.allocate(BLOCK_ITEMS * ROW_BYTES);
    this.flags = kernel.allocate(itemCount + 3);
    this.masks = kernel.view(Int32Array, "masks", itemCount);
  }

  /** Plans for up to 32 candidates, one a lane. Returns the lanes whose scores were all finite. */
  plan(candidates: readonly Weights[], budget: number): number {
    this.masks.fill(0);
    this.leaveOutUnaffordable(budget);
    let planned = 0;
    for (let shift = 0; shift < candidates.length; shift += LANES) {
      planned |= this.planPass(candidates.slice(shift, shift + LANES), withSlack(budget), shift) << shift;
    }
    return planned;
  }

  /** All allowed items, the highest score first. */
  rank(weights: Weights): Int32Array {
    const { kernel, block, itemCount } = this;
    const score = this.scorerOf([weights]);
    const scores = new Float32Array(itemCount);
    const rows = kernel.view(Float32Array, block, BLOCK_ITEMS * LANES);
    for (let from = 0; from < itemCount; from += BLOCK_ITEMS) {
      const to = Math.min(itemCount, from + BLOCK_ITEMS);
      score(block, from, to, 1);
      for (let item = from; item < to; item++) scores[item] = rows[(item - from) * LANES];
    }
    return planOfFlags(this.problem.allowed).sort((a, b) => scores[b] - scores[a] || a - b);
  }

  /** The lanes whose plan differs from the flagged one. */
  lanesUnlike(flags: Uint8Array): number {
    this.kernel.write(this.flags, flags);
    return this.kernel.call.lanesUnlike(this.flags);
  }

  private leaveOutUnaffordable(budget: number): void {
    const { costs, allowed } = this.problem;
    if (!costs || budget === this.lastBudget) return;
    const flags = allowed.map((flag, item) => (costs[item] <= withSlack(budget) ? flag : 0));
    this.kernel.write("allowed", flags);
    this.lastBudget = budget;
  }

  private scorerOf(candidates: readonly Weights[]): ScoreItems {
    const score = this.scorer.prepare(candidates);
    if (!this.problem.costs) return score;
    return (...range) => {
      score(...range);
      this.kernel.call.scorePerCost(...range);
    };
  }

  private planPass(candidates: readonly Weights[], budget: number, shift: number): number {
    const { call } = this.kernel;
    const score = this.scorerOf(candidates);

    // Of n items, n / stride are sampled and about √(n · stride) fall in the bracket. The cube root balances
    // the two.
    const stride = Math.max(1, Math.round(Math.cbrt(this.itemCount)));
    const listAll = candidates.map(() => LIST_ALL);
    this.classify(score, listAll, stride, shift);
    const brackets = candidates.map((_, lane) => this.bracket(lane, budget, stride));
    this.classify(score, brackets, 1, shift);

    let finite = 0;
    let missed = 0;
    for (let lane = 0; lane < candidates.length; lane++) {
      if (!call.allFinite(lane)) continue;
      finite |= 1 << lane;
      if (!call.completePlan(lane, budget, shift)) missed |= 1 << lane;
    }

    if (missed !== 0) {
      call.clearLanes(missed << shift);
      const listMissed = candidates.map((_, lane) => ((missed >> lane) & 1 ? LIST_ALL : LIST_NONE));
      this.classify(score, listMissed, 1, shift);
      for (const lane of lanesOf(missed)) call.completePlan(lane, budget, shift);
    }
    this.cutOffRanks.add(budget, this.sampledInPlans(finite, stride, shift));
    return finite;
  }

  /** For each of these lanes, how many of the sampled items its plan holds. */
  private sampledInPlans(lanes: number, stride: number, shift: number): number[] {
    const counts = new Int32Array(LANES);
    for (let item = stride >> 1; item < this.itemCount; item += stride) {
      const held = (this.masks[item] >>> shift) & lanes;
      for (let lane = 0; held >>> lane !== 0; lane++) counts[lane] += (held >>> lane) & 1;
    }
    return lanesOf(lanes).map((lane) => counts[lane]);
  }

  private classify(score: ScoreItems, brackets: readonly Bracket[], stride: number, shift: number): void {
    const { kernel, block } = this;
    const lower = kernel.view(Float32Array, "lowerBounds", LANES);
    const upper = kernel.view(Float32Array, "upperBounds", LANES);
    for (let lane = 0; lane < LANES; lane++) [lower[lane], upper[lane]] = brackets[lane] ?? LIST_NONE;
    kernel.call.startPicking();
    const end = this.problem.costs ? this.itemCount : this.scorer.firstSurelyBelow(kernel.get("lowerBounds"));
    for (let from = stride >> 1; from < end; from += BLOCK_ITEMS * stride) {
      const to = Math.min(end, from + BLOCK_ITEMS * stride);
      score(block, from, to, stride);
      kernel.call.classify(block, from, to, stride, shift);
    }
  }

  /** The number of sampled items above the cut-off is about binomial, which gives the bracket's ranks. */
  private bracket(lane: number, budget: number, stride: number): Bracket {
    const { call } = this.kernel;
    const sampled = call.listLength(lane);
    const { costs, allowedCount } = this.problem;
    const share = costs
      ? call.affordableCount(lane, budget / stride) / Math.max(1, sampled)
      : Math.min(1, budget / Math.max(1, allowedCount));
    const reach =
      1 + (costs ? COST_DEVIATIONS : BRACKET_DEVIATIONS) * Math.sqrt(sampled * share * (1 - share));
    const [firstRank, lastRank] = this.cutOffRanks.narrow(budget, [
      Math.floor(sampled * share - reach),
      Math.ceil(sampled * share + reach),
    ]);
    return [
      lastRank < sampled ? call.scoreAtRank(lane, lastRank, sampled) : LIST_ALL[0],
      firstRank >= 0 ? call.scoreAtRank(lane, firstRank, Math.min(sampled, lastRank)) : LIST_ALL[1],
    ];
  }
}

export const plannerFor = perProblem((problem) => new Planner(problem));

/** The plan that one set of weights picks, or undefined if a score is not finite. */
export function planOfWeights(problem: Problem, weights: Weights, budget: number): Plan | undefined {
  const planner = plannerFor(problem);
  return planner.plan([weights], budget) === 0 ? undefined : planInLane(planner.masks, 0);
}
