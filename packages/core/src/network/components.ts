import type { Graph } from "./graph.ts";

/** Rows of neighbours, as in a Graph, in no particular order. */
export type Adjacency = Omit<Graph, "edgeCount">;

export interface Components {
  /** The component of each node. Components are numbered in the order of their first nodes. */
  readonly labels: Int32Array;
  readonly sizes: Int32Array;
}

export function connectedComponents({ nodeCount, offsets, neighbors }: Adjacency): Components {
  // Union-find in which the lowest node of a component is its root, so one ascending pass labels all.
  const parent = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    let root = node;
    parent[node] = node;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      let other = neighbors[slot];
      if (other > node) continue;
      while (parent[other] !== other) other = parent[other] = parent[parent[other]];
      if (other < root) root = parent[root] = other;
      else parent[other] = root;
    }
  }
  const labels = new Int32Array(nodeCount);
  const sizes = new Int32Array(nodeCount);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    labels[node] = parent[node] === node ? count++ : labels[parent[node]];
    sizes[labels[node]]++;
  }
  return { labels, sizes: sizes.subarray(0, count) };
}
