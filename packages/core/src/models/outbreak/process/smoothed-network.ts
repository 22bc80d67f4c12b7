// A recording is one sample of contacts that recur. On other days a person meets some of the same people, some of
// their contacts' contacts, and some others. The smoothed network mixes these three. It is never written out,
// since the last two are dense: the kernel draws their links as it needs them.
//
// Spreading contacts over more people wastes fewer on those who are infected already, which would raise R0. But
// other days will be as uneven as the recorded ones. So all three are scaled until R0 is as it was.

import type { Graph } from "../../../network/graph.ts";
import { onwardShare, type Smoothing } from "./fit-smoothing.ts";
import type { OutbreakProcess, SmoothedNetwork } from "./process.ts";
import { reverseSlots } from "./reproduction-number.ts";
import { chanceOf, meanPeriods, rowSums, transmissibilities } from "./transmission.ts";

/** The scale is a ratio of two eigenvalues, and need not be exact. */
const POWER_STEPS = 60;

/** `growth` is the reproduction number to keep. */
export function smoothedNetwork(
  recorded: OutbreakProcess,
  { share, randomShare }: Smoothing,
  growth: number,
): SmoothedNetwork {
  const { graph, hazards } = recorded.contacts;
  const chances = transmissibilities(recorded);
  const reach = rowSums(graph, chances);
  const periods = meanPeriods(recorded.disease);
  const activity = rowSums(
    graph,
    chances.map((chance) => Number(chance > 0)),
  ).map((degree, node) => degree * chanceOf(hazards[node]) * periods[node]);
  const perActivity = total(reach) / total(activity) || 0;
  // Steps that lead back are lost, so more are drawn. The floor is for networks of little but pairs.
  const onward = Math.max(0.25, onwardShare(graph, chances, reach));

  const scaled = (factor: number): SmoothedNetwork => ({
    keptShare: factor * (1 - share),
    twoStep: reach.map((sum) => (factor * share * (1 - randomShare) * sum) / onward),
    random: activity.map((each) => factor * share * randomShare * perActivity * each),
  });

  // A network with no cycle has no R0 to keep.
  return scaled(Math.min(1 / (1 - share), growth / growthOn(graph, chances, scaled(1)) || 1));
}

/** R0 on the smoothed network, by power iteration. Only recorded links are likely enough to lead straight back. */
function growthOn(
  graph: Graph,
  chances: Float64Array,
  { keptShare, twoStep, random }: SmoothedNetwork,
): number {
  const { nodeCount, offsets, neighbors } = graph;

  const reach = rowSums(graph, chances);
  const reverse = reverseSlots(graph);
  const contactCount = chances.reduce((count, chance) => count + Number(chance > 0), 0);
  let cases = new Float64Array(nodeCount).fill(1 / nodeCount);
  let passed = new Float64Array(chances.length);
  const firstSteps = new Float64Array(chances.length);
  let growth = 0;

  for (let step = 0; step < POWER_STEPS; step++) {
    const [next, halfway] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
    const nextPassed = new Float64Array(chances.length);
    const atRandom = cases.reduce((sum, share, node) => sum + share * random[node], 0) / contactCount;
    for (let node = 0; node < nodeCount; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        if (chances[slot] === 0) continue;
        nextPassed[slot] = keptShare * chances[slot] * (cases[node] - passed[reverse[slot]]);
        next[neighbors[slot]] += nextPassed[slot] + atRandom;
        firstSteps[slot] = (cases[node] * twoStep[node] * chances[slot]) / reach[node];
        halfway[neighbors[slot]] += firstSteps[slot];
      }
    }
    for (let node = 0; node < nodeCount; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1] && reach[node] > 0; slot++) {
        // Two steps that lead back to their start infect nobody.
        next[neighbors[slot]] += ((halfway[node] - firstSteps[reverse[slot]]) * chances[slot]) / reach[node];
      }
    }
    const [before, now] = [growth, total(next)];
    if (!(now > 0)) return 0;
    growth = now;
    if (Math.abs(now - before) < 1e-5 * now) break;
    cases = next.map((share) => share / now);
    passed = nextPassed.map((share) => share / now);
  }
  return growth;
}

function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}
