// The SIS mean field: the largest fixed point of p = c / (c + mu), where c is a node's chance of infection.
//
// Sweeps update p in place, downwards from 1. A node that has just moved by d, to p, is about d / p from
// its limit (exactly so on a regular graph), which tells both when to stop and which few nodes still
// need sweeping. Components so close to their threshold that sweeps crawl are solved by Newton's method.
import { connectedComponents } from "../../../network/components.ts";
import { perProblem } from "../../../problem/per-problem.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { type Remainder, remainderOf } from "../../../problem/remainder.ts";
import { type Address, each, Kernel, zeros } from "../../../wasm/kernel.ts";
import { ratesOf } from "../rates.ts";
import code from "./generated/exact.ts";
import { solveByNewton } from "./newton.ts";

/** The mean error at which a component counts as solved, far below the 1e-6 that is promised. */
const TOLERANCE = 2e-8;
/** A component whose mean chance is below this is on its way to zero. */
const EXTINCT = 5 * TOLERANCE;
/** Sweeps are given up when this many rounds fail to halve the error. */
const PATIENCE = 30;
/**
 * A node is slow if its error is this many times the mean. Slow nodes get up to this many sweeps of their
 * own.
 */
const SLOW_FACTOR = 16;
const MAX_LOCAL_SWEEPS = 200;

const workspaceFor = perProblem((problem) => {
  const { graph } = problem;
  const { beta, mu } = ratesOf(problem);
  const { nodeCount } = graph;
  const kernel = new Kernel(code, {
    beta,
    mu,
    neighbors: zeros(graph.neighbors.byteLength),
    ...each(["offsets", "unsettled"], zeros(4 * (nodeCount + 1))),
    ...each(["susceptibility", "infected", "pressure"], zeros(8 * nodeCount)),
  });
  const lists = [kernel.allocate(4 * nodeCount), kernel.allocate(4 * nodeCount), kernel.get("unsettled")];
  const [members, slow, unsettled] = lists.map((address) => kernel.view(Int32Array, address, nodeCount));
  const infected = kernel.view(Float64Array, "infected", nodeCount);
  const pressure = kernel.view(Float64Array, "pressure", nodeCount);
  return { kernel, members, slow, unsettled, infected, pressure };
});
type Workspace = ReturnType<typeof workspaceFor>;

/** Each node's stationary chance of being infected. It is exactly 0 where the epidemic dies out. */
export function stationaryInfection(problem: Problem, plan: Plan): Float64Array {
  const workspace = workspaceFor(problem);
  const { kernel, members, infected, pressure } = workspace;
  const remainder = remainderOf(problem, plan);
  const rates = ratesOf(problem);
  for (const name of ["offsets", "neighbors", "susceptibility"] as const) kernel.write(name, remainder[name]);
  infected.fill(1);
  pressure.set(rates.beta);

  const state = { rates, remainder, infected, pressure };
  let first = 0;
  for (const size of listByComponent(remainder, members)) {
    const end = first + size;
    if (!settle(workspace, first, size)) solveByNewton(state, members.subarray(first, end), TOLERANCE);
    let total = 0;
    for (let at = first; at < end; at++) total += infected[members[at]];
    if (total < EXTINCT * size) for (let at = first; at < end; at++) infected[members[at]] = 0;
    first = end;
  }
  return infected.slice();
}

/** Fills `members` with one component after another, and returns their sizes. */
function listByComponent(remainder: Remainder, members: Int32Array): Int32Array {
  const { labels, sizes } = connectedComponents(remainder);
  const next = new Int32Array(sizes.length);
  for (let label = 1; label < sizes.length; label++) next[label] = next[label - 1] + sizes[label - 1];
  for (let node = 0; node < labels.length; node++) members[next[labels[node]]++] = node;
  return sizes;
}

/** Alternates a sweep of a whole component with many sweeps of its slowest nodes. False if it gives up. */
function settle({ kernel, members, slow, unsettled }: Workspace, first: number, size: number): boolean {
  const { sweep } = kernel.call;
  let bar = 1;
  let earlierError = Number.POSITIVE_INFINITY;
  for (let round = 0; ; round++) {
    const error = sweep((members.byteOffset + 4 * first) as Address, size, bar);
    if (error < TOLERANCE * size) return true;
    if (round % PATIENCE === 0) {
      if (!(error < earlierError / 2)) return false;
      earlierError = error;
    }

    // The extra sweeps take at most a quarter as many updates as a whole one.
    bar = (SLOW_FACTOR * error) / size;
    const slowCount = size < 4 ? 0 : kernel.get("unsettledCount");
    if (slowCount === 0) continue;
    slow.set(unsettled.subarray(0, slowCount));
    const repeats = Math.min(MAX_LOCAL_SWEEPS, Math.floor(size / (4 * slowCount)));
    for (let repeat = 0; repeat < repeats; repeat++) sweep(slow.byteOffset as Address, slowCount, 1);
  }
}
