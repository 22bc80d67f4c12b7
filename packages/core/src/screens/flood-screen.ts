import { lanesOf } from "../ansatz/planner.ts";
import { largestComponentNodes } from "../models/dismantling.ts";
import type { Problem } from "../problem/problem.ts";
import wasm from "../wasm/generated/flood-screen.ts";
import { Kernel } from "../wasm/kernel.ts";
import { loadPlannedNetwork, type Screen } from "./screen.ts";

interface FloodKernel {
  survivors(lanes: number, limit: number, seeds: number, seedCount: number): number;
}

/** An exact screen: its survivors are just the plans that leave a smaller largest component. */
export function floodScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const kernel = new Kernel<FloodKernel>(wasm);
  const masksAddress = loadPlannedNetwork(kernel, problem);
  const perNode = () => kernel.allocate(4 * (nodeCount + 4));
  kernel.set({ immune: kernel.copy(problem.immune), open: perNode(), touched: perNode(), queue: perNode() });
  const seedsAddress = perNode();

  return {
    laneCount: 32,
    solve(plan) {
      const seeds = largestComponentNodes(problem, plan);
      return {
        objective: seeds.length / nodeCount,
        survivors(masks, lanes) {
          kernel.write(masksAddress, masks);
          kernel.write(seedsAddress, seeds);
          return lanesOf(kernel.call.survivors(lanes, seeds.length, seedsAddress, seeds.length));
        },
      };
    },
  };
}
