// One search can stand for several in node betweenness (Sarıyüce et al. 2013). Twins, which have the same
// neighbours apart from each other, give every node the same credit. A leaf gives what its neighbour gives,
// and to that neighbour one more for each other node of their component.
import { connectedComponents } from "../network/components.ts";
import { degreeOf, type Graph } from "../network/graph.ts";

interface SourceWeights {
  /** How many sources each node stands for: 0 where another stands for it. */
  readonly weights: Int32Array;
  /** The betweenness that the weighted searches leave out. */
  readonly known: Float64Array;
}

export function sourceWeights(graph: Graph): SourceWeights {
  const { nodeCount, offsets, neighbors } = graph;
  const { labels, sizes } = connectedComponents(graph);
  const weights = new Int32Array(nodeCount);
  const known = new Float64Array(nodeCount);
  const firstWithRow = new Map<string, number>();
  for (let node = 0; node < nodeCount && degreeOf(graph, node) > 0; node++) {
    const row = neighbors.subarray(offsets[node], offsets[node + 1]);
    if (row.length === 1) {
      weights[row[0]]++;
      // Each pair is found from both of its ends, so each finding counts half.
      known[row[0]] += (sizes[labels[node]] - 2) / 2;
      continue;
    }

    // Twins that are not linked have the same neighbours. Linked ones do once each counts itself.
    const withItself = new Int32Array(row.length + 1).fill(node);
    withItself.set(row);
    const keys = [row.join(), withItself.sort().join()];
    const twin = firstWithRow.get(keys[0]) ?? firstWithRow.get(keys[1]);
    if (twin === undefined) for (const key of keys) firstWithRow.set(key, node);
    weights[twin ?? node]++;
  }
  return { weights, known };
}
