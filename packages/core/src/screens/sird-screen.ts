import { LANES, ROW_BYTES } from "../ansatz/ansatz-kernel.ts";
import { lanesOf } from "../ansatz/planner.ts";
import { expectedDeaths, OUTBREAK_END, SEED_CHANCE } from "../models/sird.ts";
import type { Problem } from "../problem/problem.ts";
import wasm from "../wasm/generated/sird-screen.ts";
import { Kernel } from "../wasm/kernel.ts";
import { loadPlannedNetwork, loadRates, type Screen } from "./screen.ts";

interface SirdKernel {
  start(pressures: number, seedChance: number): void;
  step(pressures: number, next: number, linkedCount: number): void;
}

/** Covers float32 rounding, as a share of the deaths. */
const ROUNDING = 1e-5;

/** Rejects a plan as soon as the infections so far must cause more deaths than the rival's. */
export function sirdScreen(problem: Problem): Screen {
  const { nodeCount, offsets } = problem.graph;
  const kernel = new Kernel<SirdKernel>(wasm);
  const masksAddress = loadPlannedNetwork(kernel, problem);
  loadRates(kernel, problem);
  const rows = () => kernel.allocate(ROW_BYTES * nodeCount);
  const pressures = [rows(), rows()];
  kernel.set({
    susceptible: rows(),
    ifr: kernel.copy(new Float32Array(problem.ifr)),
    risk: kernel.copy(new Float32Array(problem.risk)),
  });
  const totals = kernel.view(Float64Array, kernel.get("totals"), 2 * LANES);
  const linkedCount = offsets.indexOf(offsets[nodeCount]);
  // The exact model stops with a trace of infection left, and does not count its deaths.
  const uncounted = OUTBREAK_END * problem.ifr.reduce((most, ifr) => Math.max(most, ifr), 0);

  function decide(lanes: number, bar: number): number {
    let [undecided, survivors] = [lanes, 0];
    kernel.call.start(pressures[0], SEED_CHANCE);
    for (let step = 0; undecided !== 0; step++) {
      kernel.call.step(pressures[step % 2], pressures[1 - (step % 2)], linkedCount);
      for (const lane of lanesOf(undecided)) {
        // Just before the exact model might stop, so that the bound never counts a step that it leaves out.
        const survives = totals[LANES + lane] < 1.01 * OUTBREAK_END;
        const loses = totals[lane] > bar + uncounted;
        if (survives && !loses) survivors |= 1 << lane;
        if (loses || survives) undecided &= ~(1 << lane);
      }
    }
    return survivors;
  }

  return {
    laneCount: LANES,
    solve(plan) {
      const deaths = expectedDeaths(problem, plan);
      return {
        objective: deaths / nodeCount,
        survivors(masks, lanes) {
          kernel.write(masksAddress, masks);
          return decide(lanes, deaths * (1 + ROUNDING));
        },
      };
    },
  };
}
