// Collective influence at radius 2 (Morone and Makse 2015): a node's degree less one, times the sum of the
// same over the nodes exactly two steps away.
import { degreeOf, type Graph } from "../network/graph.ts";

export function collectiveInfluence(graph: Graph): Float64Array {
  const { nodeCount, offsets, neighbors } = graph;
  const scores = new Float64Array(nodeCount);
  const seenFrom = new Int32Array(nodeCount).fill(-1);
  // Degrees fall with the node number, so the leaves, which add nothing, end every row.
  let branching = 0;
  while (branching < nodeCount && degreeOf(graph, branching) > 1) branching++;
  for (let node = 0; node < branching; node++) {
    seenFrom[node] = node;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) seenFrom[neighbors[slot]] = node;
    let frontier = 0;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const near = neighbors[slot];
      for (let far = offsets[near]; far < offsets[near + 1] && neighbors[far] < branching; far++) {
        const other = neighbors[far];
        if (seenFrom[other] !== node) frontier += degreeOf(graph, other) - 1;
        seenFrom[other] = node;
      }
    }
    scores[node] = (degreeOf(graph, node) - 1) * frontier;
  }
  return scores;
}
