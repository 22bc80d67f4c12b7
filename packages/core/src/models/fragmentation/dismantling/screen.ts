import { lanesOf } from "../../../ansatz/planner.ts";
import { objectiveOf } from "../../../problem/objective.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Screen } from "../../../problem/screen.ts";
import { plannedNetwork } from "../../../walk/screening.ts";
import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import { coreLayout } from "./core.ts";
import code from "./generated/screen.ts";

/** One for each bit of a mask. */
export const SCREEN_LANES = 64;

// These are empirical, and affect speed alone.
/** Laying out the core takes as long as several batches, so it waits until these have met a large component. */
const BATCHES_BEFORE_CORE = 3;
/** A core with a larger share of the nodes saves too little. */
const LARGEST_CORE = 0.8;

/** An exact screen: its survivors are just the plans that leave a smaller largest component. */
export function floodScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const perNode = (bytes: number) => zeros(bytes * (nodeCount + 1));
  const kernel = new Kernel(code, {
    ...plannedNetwork(problem),
    upperMasks: zeros(4 * problem.allowed.length),
    immune: problem.immune,
    unvisited: perNode(8),
    touched: perNode(8),
    queue: perNode(4),
    ...each(["placeOfNode", "coreCount", "coreOffsets", "coreNeighbors", "reached", "present"], null),
  });

  let mayUseCore = problem.target === "nodes";
  const layOutCore = (): void => {
    mayUseCore = false;
    const core = coreLayout(problem.graph, LARGEST_CORE * nodeCount);
    if (core === undefined) return;
    kernel.set({
      placeOfNode: core.placeOfNode,
      coreCount: core.coreCount,
      coreOffsets: core.offsets,
      coreNeighbors: core.neighbors,
      reached: perNode(8),
      present: perNode(8),
    });
  };

  return {
    laneCount: SCREEN_LANES,
    solve(plan, objective = objectiveOf(problem, plan)) {
      const largest = Math.round(objective * nodeCount);
      return {
        objective,
        objectiveOfSurvivor: (lane) => kernel.call.giantSize(lane) / nodeCount || undefined,
        survivors(masks, lanes, upper) {
          if (mayUseCore && kernel.get("batchesOnHold") >= BATCHES_BEFORE_CORE) layOutCore();
          kernel.write("masks", masks);
          if (upper) kernel.write("upperMasks", upper.masks);
          const left = kernel.call.survivors(
            BigInt(lanes >>> 0) | (BigInt(upper?.lanes ?? 0) << 32n),
            largest,
          );
          const [low, high] = [left, left >> 32n].map((half) => lanesOf(Number(BigInt.asIntN(32, half))));
          return [...low, ...high.map((lane) => 32 + lane)];
        },
      };
    },
  };
}
