import { lanesOf } from "../../../ansatz/planner.ts";
import { objectiveOf } from "../../../problem/objective.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Screen } from "../../../problem/screen.ts";
import { loadPlannedNetwork } from "../../../walk/screening.ts";
import { Kernel } from "../../../wasm/kernel.ts";
import wasm from "./generated/screen.ts";

/** One for each bit of a mask. */
export const SCREEN_LANES = 64;

interface FloodKernel {
  survivors(lanes: bigint, limit: number): bigint;
  giantSize(lane: number): number;
}

/** An exact screen: its survivors are just the plans that leave a smaller largest component. */
export function floodScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const kernel = new Kernel<FloodKernel>(wasm);
  const masksAddress = loadPlannedNetwork(kernel, problem);
  const upperMasks = kernel.allocate(4 * problem.allowed.length);
  const perNode = (bytes: number) => kernel.allocate(bytes * (nodeCount + 1));
  kernel.set({
    upperMasks,
    immune: kernel.copy(problem.immune),
    unvisited: perNode(8),
    touched: perNode(8),
    queue: perNode(4),
  });

  return {
    laneCount: SCREEN_LANES,
    solve(plan, objective = objectiveOf(problem, plan)) {
      const largest = Math.round(objective * nodeCount);
      return {
        objective,
        objectiveOfSurvivor: (lane) => kernel.call.giantSize(lane) / nodeCount || undefined,
        survivors(masks, lanes, upper) {
          kernel.write(masksAddress, masks);
          if (upper) kernel.write(upperMasks, upper.masks);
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
