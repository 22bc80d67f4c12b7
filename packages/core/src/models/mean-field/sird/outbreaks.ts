import { randomStream } from "../../../numeric/random.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Kernel } from "../../../wasm/kernel.ts";
import { deathsFromDoses } from "../../epidemic.ts";
import { contactInputs, STATE_BYTES } from "../contact-inputs.ts";
import { ratesOf, SEED_CHANCE } from "../rates.ts";
import percolationKernel from "./generated/percolation.ts";
import steppingKernel from "./generated/stepping.ts";

/** The kernels simulate this many samples at once. */
export const SAMPLES_PER_GROUP = 128;
/** A sample has died out early if its first cases lead to fewer further cases than this share of all nodes. */
const MINOR_OUTBREAK = 0.01;

export interface Outbreaks {
  readonly seed: number;
  /** The samples start at this multiple of SAMPLES_PER_GROUP. */
  readonly firstGroup: number;
  readonly runs: number;
}

/**
 * The deaths in each sample, and the number of samples that die out early. Who dies has no effect on the spread, so
 * each case counts as its fatality ratio and each dose as its risk: the same mean with less noise.
 */
export function sirdOutbreaks(problem: Problem, plan: Plan, { seed, firstGroup, runs }: Outbreaks) {
  const { graph, target, efficacy } = problem;
  const doses = target === "nodes" ? plan : new Int32Array(0);
  // A leaky vaccine protects only in part. Percolation is faster, but cannot model that.
  const leaky = doses.some((node) => efficacy[node] > 0 && efficacy[node] < 1);
  const kernel = new Kernel(leaky ? steppingKernel : percolationKernel, contactInputs(problem, plan));
  const { seedOutbreaks, spread, tallyOutbreaks } = kernel.call;

  const nodeVectors = () => kernel.allocate(STATE_BYTES * (graph.nodeCount + 1));
  const notSusceptible = nodeVectors();
  const [first, second] = leaky
    ? [nodeVectors(), nodeVectors()]
    : [kernel.allocate(STATE_BYTES * graph.neighbors.length), kernel.allocate(graph.nodeCount + 1)];
  const ifr = kernel.copy(ratesOf(problem).ifr);
  const [seeded, cases, dead] = [0, 1, 2].map(() => kernel.allocate(8 * SAMPLES_PER_GROUP));
  // The counts are 64-bit integers, of which the low half is enough.
  const [seedCounts, caseCounts] = [seeded, cases].map((at) =>
    kernel.view(Int32Array, at, 2 * SAMPLES_PER_GROUP),
  );
  const deathSums = kernel.view(Float64Array, dead, SAMPLES_PER_GROUP);

  const key = randomStream("sird", seed)();
  const deaths = new Float64Array(runs).fill(deathsFromDoses(problem, plan));
  let minorCount = 0;
  for (let done = 0; done < runs; done += SAMPLES_PER_GROUP) {
    seedOutbreaks(key, firstGroup + done / SAMPLES_PER_GROUP, SEED_CHANCE, notSusceptible);
    tallyOutbreaks(notSusceptible, ifr, seeded, dead);
    spread(notSusceptible, first, second);
    tallyOutbreaks(notSusceptible, ifr, cases, dead);
    for (let lane = 0; lane < Math.min(SAMPLES_PER_GROUP, runs - done); lane++) {
      deaths[done + lane] += deathSums[lane];
      if (caseCounts[2 * lane] - seedCounts[2 * lane] < MINOR_OUTBREAK * graph.nodeCount) minorCount++;
    }
  }
  return { deaths, minorCount };
}
