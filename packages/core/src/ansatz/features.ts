import type { Problem } from "../problem/problem.ts";

/** The features node by node, each scaled to mean 0 and variance 1. A constant feature is all zeros. */
export function standardisedFeatures({ features, graph }: Problem): Float32Array {
  const { nodeCount } = graph;
  const table = new Float32Array(nodeCount * features.size);
  [...features.values()].forEach((values, feature) => {
    if (values.every((value) => value === values[0])) return;
    const mean = values.reduce((sum, value) => sum + value, 0) / nodeCount;
    const variance = values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0) / nodeCount;
    const deviation = Math.sqrt(variance) || 1;
    for (let node = 0; node < nodeCount; node++) {
      table[node * features.size + feature] = (values[node] - mean) / deviation;
    }
  });
  return table;
}
