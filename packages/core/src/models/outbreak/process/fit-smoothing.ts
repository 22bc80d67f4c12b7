// How much to smooth, chosen by the recording itself: each half of it predicts the other.
//
// A half predicts who meets whom in three ways: as recorded, through a shared contact, and at random by the
// people's numbers of contacts. The mixture of the three that gives the other half the highest likelihood is found
// by expectation–maximisation, as in the deleted interpolation of Jelinek and Mercer (1980).

import { findSlot, type Graph } from "../../../network/graph.ts";
import type { Dataset, Recording } from "../../../network/network.ts";
import { middleOf, weightsOfRows } from "../../../network/recording-halves.ts";
import type { OutbreakProcess } from "./process.ts";
import { withContacts } from "./process.ts";
import { rowSums, transmissibilities } from "./transmission.ts";

export interface Smoothing {
  /** The share of all contacts that go to others than the recorded ones. */
  readonly share: number;
  /** Of those, the share that go to random people. The rest go to contacts of contacts. */
  readonly randomShare: number;
}

/** More pairs than this would only cost time: two shares are then known to about 1%. */
const MOST_PAIRS = 20_000;
const ROUNDS = 200;

/** A pair that met in one half, with its T there and the chance that each prediction from the other half gave it. */
interface Pair {
  readonly weight: number;
  readonly chances: readonly number[];
}

/** Undefined if the recording has no two halves that share any people. */
export function fitSmoothing(process: OutbreakProcess, dataset: Dataset): Smoothing | undefined {
  const { graph } = dataset;
  const recording = dataset.recording as Recording;
  const middle = middleOf(recording)?.row;
  if (middle === undefined) return undefined;
  const [early, late] = [
    [0, middle],
    [middle, recording.edges.length],
  ].map(([from, to]) =>
    transmissibilities(withContacts(process, { weights: weightsOfRows(dataset, from, to) })),
  );
  const pairs = [...predictedPairs(graph, early, late), ...predictedPairs(graph, late, early)];
  if (pairs.length === 0) return undefined;

  let shares = [1 / 3, 1 / 3, 1 / 3];
  for (let round = 0; round < ROUNDS; round++) {
    const credit = [0, 0, 0];
    for (const { weight, chances } of pairs) {
      const mixed = shares[0] * chances[0] + shares[1] * chances[1] + shares[2] * chances[2];
      for (let kind = 0; kind < 3; kind++) credit[kind] += (weight * shares[kind] * chances[kind]) / mixed;
    }
    shares = credit.map((part) => part / (credit[0] + credit[1] + credit[2]));
  }
  const rounded = (value: number) => Math.round(100 * value) / 100;
  return { share: rounded(1 - shares[0]), randomShare: rounded(shares[2] / (shares[1] + shares[2]) || 0) };
}

/** `seen` and `wanted` hold T for each slot. People whom `seen` lacks cannot be predicted, and are left out. */
function predictedPairs(graph: Graph, seen: Float64Array, wanted: Float64Array): Pair[] {
  const { nodeCount, offsets, neighbors } = graph;
  const reach = rowSums(graph, seen);
  const degrees = rowSums(
    graph,
    seen.map((chance) => Number(chance > 0)),
  );
  const [totalReach, totalDegree] = [reach, degrees].map((values) =>
    values.reduce((sum, value) => sum + value, 0),
  );
  const onward = totalReach * onwardShare(graph, seen, reach) || 1;
  const stride = Math.ceil(wanted.reduce((count, chance) => count + Number(chance > 0), 0) / MOST_PAIRS);

  const pairs: Pair[] = [];
  for (let node = 0, met = 0; node < nodeCount; node++) {
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const other = neighbors[slot];
      if (wanted[slot] === 0 || met++ % stride !== 0 || degrees[node] * degrees[other] === 0) continue;
      const random = (degrees[node] * degrees[other]) / (totalDegree * totalDegree);
      const twoSteps = throughSharedContacts(graph, seen, reach, node, other) / onward;
      pairs.push({ weight: wanted[slot], chances: [seen[slot] / totalReach, twoSteps, random] });
    }
  }
  return pairs;
}

/** Of all walks of two steps, weighted by T, the share that do not end where they began. */
export function onwardShare(
  { nodeCount, offsets }: Graph,
  chances: Float64Array,
  reach: Float64Array,
): number {
  let [onward, all] = [0, 0];
  for (let node = 0; node < nodeCount; node++) {
    for (let slot = offsets[node]; slot < offsets[node + 1] && reach[node] > 0; slot++) {
      onward += chances[slot] * (1 - chances[slot] / reach[node]);
      all += chances[slot];
    }
  }
  return onward / all || 0;
}

/** Σ T(a, j) T(j, b) / reach(j), over the contacts j of both. It looks through the shorter of their rows. */
function throughSharedContacts(
  graph: Graph,
  chances: Float64Array,
  reach: Float64Array,
  a: number,
  b: number,
): number {
  const { offsets, neighbors } = graph;
  // Nodes are numbered by falling degree.
  const [shorter, longer] = [Math.max(a, b), Math.min(a, b)];
  let sum = 0;
  for (let slot = offsets[shorter]; slot < offsets[shorter + 1]; slot++) {
    const shared = neighbors[slot];
    const onward = chances[slot] > 0 && reach[shared] > 0 ? findSlot(graph, shared, longer) : -1;
    if (onward >= 0) sum += (chances[slot] * chances[onward]) / reach[shared];
  }
  return sum;
}
