import { LANES, ROW_BYTES } from "../../../ansatz/ansatz-kernel.ts";
import { flagsOfPlan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Screen } from "../../../problem/screen.ts";
import { plannedNetwork, survivorsInLockstep, type Verdict } from "../../../walk/screening.ts";
import { Kernel, zeros } from "../../../wasm/kernel.ts";
import { rateInputs } from "../rate-inputs.ts";
import code, { type Boundary } from "./generated/screen.ts";
import { stationaryInfection } from "./objective.ts";

// These constants are empirical. Tests hold them against the exact model, on real networks and on regular
// ones just above their threshold.
/** Over-relaxation, as in the exact solver. */
const OVERSHOOT = 0.33;
/** The safety factor on the estimate of how far a lane's objective may still fall. */
const SAFETY_FACTOR = 3;
/**
 * Caps a node's estimated fall, in multiples of its value. It is far above 1 because, near the threshold, a
 * node that dies out pulls down many others that have not moved yet.
 */
const MOST_FALL = 512;
/** Covers float32 rounding, as a share of the people infected. */
const ROUNDING = 1e-6;
/** A lane goes to the exact solver no sooner, and no later, than after this many sweeps. */
const MIN_SWEEPS = 6;
const MAX_SWEEPS = 200;

export function loadSisKernel(problem: Problem): Kernel<Boundary> {
  const { nodeCount } = problem.graph;
  return new Kernel(code, {
    ...plannedNetwork(problem),
    ...rateInputs(problem),
    incumbent: zeros(4 * nodeCount),
    incumbentFlags: zeros(problem.allowed.length),
    pressures: zeros(ROW_BYTES * nodeCount),
  });
}

/** Rejects a plan once even a cautious estimate of its limit is above the incumbent's objective. */
export function sisScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const kernel = loadSisKernel(problem);
  const totals = kernel.view(Float64Array, "totals", 2 * LANES);

  function decide(lanes: number, margin: number): Iterable<number> {
    kernel.call.start();
    // The first sweep only carries the plans' changes to the nodes around them.
    kernel.call.sweep(0, SAFETY_FACTOR, MOST_FALL);
    let sweeps = 1;
    let before = totals.slice();
    const advance = (): void => {
      before = totals.slice();
      kernel.call.sweep(OVERSHOOT, SAFETY_FACTOR, MOST_FALL);
      sweeps++;
    };
    return survivorsInLockstep(lanes, advance, (lane): Verdict => {
      // The lane's infected beyond the incumbent's. It loses if that is more than the largest fall still
      // expected.
      const excess = totals[lane];
      if (excess - totals[LANES + lane] > margin) return "loses";

      // It has likely won if as many sweeps again would leave it below. A wrong guess only costs an exact
      // solve.
      const staysBelow = sweeps >= MIN_SWEEPS && excess + sweeps * Math.abs(excess - before[lane]) <= margin;
      return staysBelow || sweeps === MAX_SWEEPS ? "survives" : undefined;
    });
  }

  return {
    laneCount: LANES,
    solve(plan) {
      const exact = stationaryInfection(problem, plan);
      const people = exact.reduce((sum, chance) => sum + chance, 0);
      const infected = new Float32Array(exact);
      const flags = flagsOfPlan(problem, plan);
      return {
        objective: people / nodeCount,
        survivors(masks, lanes) {
          kernel.write("masks", masks);
          kernel.write("incumbent", infected);
          kernel.write("incumbentFlags", flags);
          return decide(lanes, ROUNDING * people);
        },
      };
    },
  };
}
