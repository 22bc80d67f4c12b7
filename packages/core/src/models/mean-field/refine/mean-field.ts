// The host's side of kernels/anneal.ts: a plan that can change item by item, with its mean field
// and adjoint (see kernels/lib/state.ts) kept close to solved. All its figures are estimates, in people.

import { edgeTable } from "../../../network/graph.ts";
import { perProblem } from "../../../problem/per-problem.ts";
import { flagsOfPlan, type Plan, planOfFlags } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { each, Kernel, LATER, zeros } from "../../../wasm/kernel.ts";
import { ratesOf, SEED_CHANCE } from "../rates.ts";
import code, { type Boundary } from "./generated/anneal.ts";

/** Two ways to make the objective smoother than it is. Each model knows one. */
export interface Smoothing {
  /** SIS: a hazard from outside, as a share of mu, under which nodes below the threshold still differ. */
  readonly outside: number;
  /** SIRD: how far every fatality ratio is moved towards the mean, from 0 to 1. */
  readonly evenness: number;
}

/** See the kernel's variables of the same names. */
type SweepTerms = Record<"temperature" | "price" | "stiffness" | "margin" | "excess", number>;

export class MeanField {
  private readonly kernel: Kernel<Boundary>;
  private readonly chosen: Uint8Array;
  /** For each item as last worked out: the objective without it, less the objective with it. */
  readonly benefits: Float32Array;
  private readonly rates: Float64Array;
  private readonly meanIfr: number;

  constructor(readonly problem: Problem) {
    const { graph, allowed } = problem;
    const { ifr } = ratesOf(problem);
    const { nodeCount, offsets, neighbors } = graph;
    const kernel = new Kernel(code, {
      nodeCount,
      offsets,
      neighbors,
      allowed,
      itemCount: allowed.length,
      isSis: problem.model.name === "sis",
      chosen: zeros(allowed.length),
      benefits: zeros(4 * allowed.length),
      ...each(["rates", "records"], zeros(32 * nodeCount)),
      ...each(["sent", "received"], zeros(16 * nodeCount)),
      ...each(["touched", "queue"], zeros(4 * nodeCount)),
      ...itemArrays(problem),
      ...each(["seeding", "ownShare", "sharedIfr"], LATER),
      // Only `sweep` reads these, and it sets them all.
      ...each(["temperature", "price", "stiffness", "margin", "excess"], 0),
    });
    this.kernel = kernel;
    this.chosen = kernel.view(Uint8Array, "chosen", allowed.length);
    this.benefits = kernel.view(Float32Array, "benefits", allowed.length);
    this.rates = kernel.view(Float64Array, "rates", 4 * nodeCount);
    this.meanIfr = ifr.reduce((sum, value) => sum + value, 0) / nodeCount;
  }

  /** Starts afresh from a plan: nothing of earlier work remains. Call `settle` next. */
  load(plan: Plan, smoothing: Smoothing): void {
    const { problem, chosen, rates } = this;
    const { immune, efficacy, target } = problem;
    const { beta, mu, ifr } = ratesOf(problem);
    chosen.set(flagsOfPlan(problem, plan));
    for (let node = 0; node < immune.length; node++) {
      const dosed = target === "nodes" && chosen[node];
      rates[4 * node] = immune[node] ? 0 : dosed ? 1 - efficacy[node] : 1;
      rates[4 * node + 1] = beta[node];
      rates[4 * node + 2] = mu[node];
      rates[4 * node + 3] = ifr[node];
    }
    this.smooth(smoothing);
    this.kernel.call.exposeAll();
  }

  smooth({ outside, evenness }: Smoothing): void {
    const seeding = this.problem.model.name === "sis" ? outside : SEED_CHANCE;
    this.kernel.set({ seeding, ownShare: 1 - evenness, sharedIfr: evenness * this.meanIfr });
  }

  /** Relaxes every node until none changes by much. */
  settle(mostSweeps: number): void {
    for (let sweep = 0; sweep < mostSweeps && this.kernel.call.relaxAll() > 0; sweep++);
  }

  get plan(): Plan {
    return planOfFlags(this.chosen);
  }

  /** How much the objective would rise without this item of the plan, following about `visits` edges. */
  effectOf(item: number, visits: number): number {
    return this.kernel.call.propagatedBenefit(item, visits);
  }

  /**
   * Works out the benefits of the plan's own items, or else of the other allowed ones, and lists those items.
   */
  updateBenefits(inPlan: boolean): Int32Array {
    const items = planOfFlags(this.problem.allowed).filter((item) => this.chosen[item] === Number(inPlan));
    for (const item of items) this.benefits[item] = this.kernel.call.benefitOf(item);
    return items;
  }

  /** The plan's own items from the least useful up, or else the others from the most useful down. */
  ranked(inPlan: boolean): Int32Array {
    const { benefits } = this;
    return this.updateBenefits(inPlan).sort((a, b) =>
      inPlan ? benefits[a] - benefits[b] : benefits[b] - benefits[a],
    );
  }

  /**
   * Brings the plan to a size greedily, half of the way at a time, since each change alters the others'
   * worth.
   */
  resize(size: number): void {
    for (let excess = this.plan.length - size; excess !== 0; ) {
      this.settle(20);
      const count = Math.ceil(Math.abs(excess) / 2);
      for (const item of this.ranked(excess > 0).slice(0, count)) this.kernel.call.flip(item);
      excess -= Math.sign(excess) * count;
    }
  }

  /**
   * Offers every item one move, and returns the new excess. Call `updateBenefits` on both sides before the
   * first.
   */
  sweep(key: number, terms: SweepTerms): number {
    this.kernel.set(terms);
    this.kernel.call.sweep(key);
    return this.kernel.get("excess");
  }
}

function itemArrays(problem: Problem) {
  const { graph, target, efficacy } = problem;
  const { risk } = ratesOf(problem);
  if (target === "edges") return { ...edgeTable(graph), proposal: zeros(graph.nodeCount), doses: null };
  const doses = new Float64Array(2 * graph.nodeCount).map((_, at) =>
    at % 2 ? risk[at >> 1] : 1 - efficacy[at >> 1],
  );
  return { doses, ...each(["sources", "targets", "edgeOfSlot", "proposal"], null) };
}

export const meanFieldOf = perProblem((problem) => new MeanField(problem));
