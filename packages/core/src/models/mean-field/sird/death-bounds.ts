// Two lower bounds on the deaths of the SIRD mean field, for up to four plans at a time.
import type { Problem } from "../../../problem/problem.ts";
import { plannedNetwork, survivorsInLockstep, type Verdict } from "../../../walk/screening.ts";
import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import { rateInputs } from "../rate-inputs.ts";
import { ratesOf, SEED_CHANCE } from "../rates.ts";
import code, { type Boundary } from "./generated/screen.ts";
import { OUTBREAK_END } from "./objective.ts";

export const PLANS_PER_PASS = 4;
const QUAD_BYTES = 16;
/** A lower hazard keeps the bound, and sums of these stay finite in float32. */
const MOST_HAZARD = 1e6;

// These are empirical, and affect speed alone.
/** Sweeps end when all further ones should add less than this share to the deaths, or after so many. */
const SETTLED = 5e-4;
const MOST_SWEEPS = 200;
/** Deaths still to come are extrapolated only once they are below this share. */
const SMALL_TAIL = 0.1;

export class DeathBounds {
  private readonly kernel: Kernel<Boundary>;
  private readonly unsent: number;
  private readonly totals: Float64Array;

  constructor(problem: Problem) {
    const { nodeCount, offsets, neighbors } = problem.graph;
    const { beta, mu, ifr, risk } = ratesOf(problem);
    const hazardPerCase = beta.map((rate, node) => Math.min(MOST_HAZARD, rate / mu[node]));
    this.unsent = OUTBREAK_END * hazardPerCase.reduce((most, hazard) => Math.max(most, hazard), 0);
    const kernel = new Kernel(code, {
      ...plannedNetwork(problem),
      ...rateInputs(problem),
      ifr: new Float32Array(ifr),
      risk: new Float32Array(risk),
      hazardPerCase: new Float32Array(hazardPerCase),
      seedChance: SEED_CHANCE,
      // Nodes are in order of degree, so those with no neighbour come last.
      linkedCount: offsets.indexOf(offsets[nodeCount]),
      ...each(["sent", "chances", "factors", "susceptible", "infected"], zeros(QUAD_BYTES * nodeCount)),
    });
    const sent = kernel.get("sent");
    const senders = neighbors.map((node) => sent + QUAD_BYTES * node);
    kernel.write("neighbors", senders);
    this.kernel = kernel;
    this.totals = kernel.view(Float64Array, "totals", 2 * PLANS_PER_PASS);
  }

  /** For each item, the lanes whose plan holds it. */
  setMasks(masks: Int32Array): void {
    this.kernel.write("masks", masks);
  }

  /** Each lane's bound by the final-size equation: the first above the bar, or its limit. NaN if neither came. */
  byFinalSize(lanes: readonly number[], bar: number): number[] {
    const first = this.loadPlans(lanes);
    const bounds = lanes.map(() => Number.NaN);
    let [deaths, gains] = [first, first.map(() => 0)];
    this.kernel.call.startSweeps();
    for (let sweeps = 0; sweeps < MOST_SWEEPS && bounds.some(Number.isNaN); sweeps++) {
      this.kernel.call.sweep(this.unsent);
      const before = deaths;
      deaths = first.map((count, at) => count + this.totals[at]);
      gains = gains.map((earlier, at) => {
        const gain = deaths[at] - before[at];
        // If the gains go on shrinking at this rate, they add up to gain² / (earlier − gain).
        const isSettled = gain <= 0 || gain * gain <= SETTLED * deaths[at] * (earlier - gain);
        if (Number.isNaN(bounds[at]) && (deaths[at] > bar || isSettled)) bounds[at] = deaths[at];
        return gain;
      });
    }
    return bounds;
  }

  /** The lanes whose deaths stay below the bar, or look as if they will, when followed day by day. */
  survivorsByDays(lanes: readonly number[], bar: number): number[] {
    const { kernel, totals } = this;
    const deaths = this.loadPlans(lanes);
    kernel.call.startDays();
    let before = totals.slice(PLANS_PER_PASS);
    const advance = (): void => {
      before = totals.slice(PLANS_PER_PASS);
      kernel.call.stepDay();
      for (const at of deaths.keys()) deaths[at] += totals[at];
    };
    const judge = (at: number): Verdict => {
      const today = { fresh: totals[at], active: totals[PLANS_PER_PASS + at], activeBefore: before[at] };
      return verdictOn(deaths[at], today, bar);
    };
    return Array.from(survivorsInLockstep(2 ** lanes.length - 1, advance, judge), (at) => lanes[at]);
  }

  /** Returns each lane's deaths from its doses and first cases. */
  private loadPlans(lanes: readonly number[]): number[] {
    const { kernel } = this;
    const laneBits = kernel.view(Int32Array, "laneBits", PLANS_PER_PASS);
    laneBits.fill(1 << lanes[0]).set(lanes.map((lane) => 1 << lane));
    kernel.call.loadPlans();
    return lanes.map((_, at) => this.totals[at]);
  }
}

function verdictOn(
  deaths: number,
  { fresh, active, activeBefore }: Record<"fresh" | "active" | "activeBefore", number>,
  bar: number,
): Verdict {
  if (deaths > bar) return "loses";

  // Stop just before the exact model would, or the total could count deaths that it leaves out.
  if (active < 1.01 * OUTBREAK_END) return "survives";

  // Late in an outbreak, infections fade geometrically. The tail is twice the deaths that this would still add.
  // If the total stays below the bar even so, the plan has likely won.
  const fading = activeBefore - active;
  const tail = (2 * fresh * active) / fading;
  return fading > 0 && tail < SMALL_TAIL * deaths && deaths + tail < bar ? "survives" : undefined;
}
