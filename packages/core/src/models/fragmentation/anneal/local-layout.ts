// Renumbers a network so that neighbours lie close together in memory. Nodes are otherwise numbered by degree,
// and on a large network nearly every step along a link then misses the processor's cache.
import type { Adjacency } from "../../../network/components.ts";

interface LocalLayout extends Adjacency {
  /** The new number of each node, and the node that has each new number. */
  readonly placeOf: Int32Array;
  readonly nodeAt: Int32Array;
}

/** Each row keeps its order, so a search takes the same steps as on the network itself. */
export function localLayout(graph: Adjacency): LocalLayout {
  const { nodeCount } = graph;
  const placeOf = new Int32Array(nodeCount).fill(-1);
  const nodeAt = new Int32Array(nodeCount);

  // Search depth first. Taking the least linked neighbour first finishes a group before a hub leads elsewhere.
  const nextSlot = graph.offsets.slice(1);
  const path = new Int32Array(nodeCount);
  let placed = 0;
  for (let root = 0; root < nodeCount; root++) {
    if (placeOf[root] >= 0) continue;
    placeOf[root] = placed;
    nodeAt[placed++] = path[0] = root;
    for (let depth = 0; depth >= 0; ) {
      const node = path[depth];
      if (nextSlot[node] === graph.offsets[node]) {
        depth--;
        continue;
      }
      const other = graph.neighbors[--nextSlot[node]];
      if (placeOf[other] >= 0) continue;
      placeOf[other] = placed;
      nodeAt[placed++] = path[++depth] = other;
    }
  }

  const offsets = new Int32Array(nodeCount + 1);
  const neighbors = new Int32Array(graph.neighbors.length);
  for (let place = 0, filled = 0; place < nodeCount; place++) {
    const node = nodeAt[place];
    for (let slot = graph.offsets[node]; slot < graph.offsets[node + 1]; slot++) {
      neighbors[filled++] = placeOf[graph.neighbors[slot]];
    }
    offsets[place + 1] = filled;
  }
  return { nodeCount, offsets, neighbors, placeOf, nodeAt };
}
