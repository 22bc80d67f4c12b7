import { LANES, ROW_BYTES } from "../ansatz/ansatz-kernel.ts";
import { lanesOf } from "../ansatz/planner.ts";
import { stationaryInfection } from "../models/sis.ts";
import { flagsOfPlan } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import wasm from "../wasm/generated/sis-screen.ts";
import { Kernel } from "../wasm/kernel.ts";
import { loadPlannedNetwork, loadRates, type Screen } from "./screen.ts";

interface SisKernel {
  start(): void;
  sweep(caution: number): void;
}

/** The safety factor on the estimate of how far a lane's objective may still fall. */
const CAUTION = 4;
/** Covers float32 rounding, as a share of the people infected. */
const ROUNDING = 1e-6;
/** A lane that is still undecided after this many sweeps goes to the exact solver. */
const MAX_SWEEPS = 200;

/** Rejects a plan once even a cautious estimate of its limit is above the rival's objective. */
export function sisScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const kernel = new Kernel<SisKernel>(wasm);
  const masksAddress = loadPlannedNetwork(kernel, problem);
  loadRates(kernel, problem);
  const incumbent = kernel.allocate(4 * nodeCount);
  const incumbentFlags = kernel.allocate(problem.allowed.length);
  kernel.set({ incumbent, incumbentFlags, pressures: kernel.allocate(ROW_BYTES * nodeCount) });
  const totals = kernel.view(Float64Array, kernel.get("totals"), 3 * LANES);

  function decide(lanes: number, margin: number): number {
    let [undecided, survivors] = [lanes, 0];
    kernel.call.start();
    // The first sweep only carries the plans' changes to the nodes around them.
    kernel.call.sweep(CAUTION);
    for (let sweeps = 1; undecided !== 0 && sweeps < MAX_SWEEPS; sweeps++) {
      kernel.call.sweep(CAUTION);
      for (const lane of lanesOf(undecided)) {
        const excess = totals[lane];
        const loses = excess - totals[LANES + lane] > margin;
        const survives = excess + totals[2 * LANES + lane] <= margin;
        if (survives) survivors |= 1 << lane;
        if (loses || survives) undecided &= ~(1 << lane);
      }
    }
    return survivors | undecided;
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
          kernel.write(masksAddress, masks);
          kernel.write(incumbent, infected);
          kernel.write(incumbentFlags, flags);
          return decide(lanes, ROUNDING * people);
        },
      };
    },
  };
}
