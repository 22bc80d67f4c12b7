// The SIRD mean field: each node's chances of being susceptible and infected, stepped until the outbreak
// ends.

import { perProblem } from "../../../problem/per-problem.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { remainderOf } from "../../../problem/remainder.ts";
import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import { deathsFromDoses } from "../../epidemic.ts";
import { ratesOf, SEED_CHANCE } from "../rates.ts";
import code from "./generated/exact.ts";

/** The outbreak is over when fewer people than this are expected to be infected, as in the paper. */
export const OUTBREAK_END = 1e-4;

const kernelFor = perProblem((problem) => {
  const { graph } = problem;
  const { beta, mu, ifr } = ratesOf(problem);
  return new Kernel(code, {
    beta,
    mu,
    ifr,
    neighbors: zeros(graph.neighbors.byteLength),
    ...each(["offsets", "byDegree"], zeros(4 * (graph.nodeCount + 1))),
    ...each(
      ["susceptibility", "susceptible", "infected", "pressure", "exposure"],
      zeros(8 * (graph.nodeCount + 1)),
    ),
  });
});

/** The expected number of deaths, from infection and from the doses. */
export function expectedDeaths(problem: Problem, plan: Plan): number {
  const kernel = kernelFor(problem);
  const { nodeCount, offsets, neighbors, susceptibility } = remainderOf(problem, plan);
  kernel.write("offsets", offsets);
  kernel.write("neighbors", neighbors);
  kernel.write("susceptibility", susceptibility);
  kernel.write("byDegree", orderByDegree(offsets));
  return kernel.call.addDeaths(nodeCount, SEED_CHANCE, OUTBREAK_END, deathsFromDoses(problem, plan));
}

/** A counting sort. */
function orderByDegree(offsets: Int32Array): Int32Array {
  const order = new Int32Array(offsets.length - 1);
  const next = new Int32Array(offsets.length);
  for (let node = 0; node < order.length; node++) next[offsets[node + 1] - offsets[node] + 1]++;
  for (let degree = 1; degree < next.length; degree++) next[degree] += next[degree - 1];
  for (let node = 0; node < order.length; node++) order[next[offsets[node + 1] - offsets[node]]++] = node;
  return order;
}
