// The figures that `gnna inspect` shows.

import { connectedComponents } from "./components.ts";
import { degreeOf } from "./graph.ts";
import { leadingEigenvalue } from "./lanczos.ts";
import { edgeWeightsOf, type Network, type Recording } from "./network.ts";
import { daysOf } from "./recording.ts";

const LISTED = 5;

export type NetworkDescription = ReturnType<typeof describeNetwork>;

export function describeNetwork(network: Network) {
  const { graph, ids, columns, textColumns, recording, reading } = network;
  const weights = edgeWeightsOf(network);
  const { nodeCount, edgeCount } = graph;
  const sizes = connectedComponents(graph).sizes.sort().reverse();
  // Nodes are numbered by falling degree.
  const degree = (node: number) => degreeOf(graph, node);
  const largestEigenvalue = leadingEigenvalue(graph);
  return {
    nodes: nodeCount,
    edges: edgeCount,
    reading,
    components: {
      count: sizes.length,
      largest: [...sizes.subarray(0, LISTED)],
      isolatedNodes: sizes.reduce((count, size) => count + Number(size === 1), 0),
    },
    degrees: {
      min: degree(nodeCount - 1),
      median: (degree(nodeCount >> 1) + degree((nodeCount - 1) >> 1)) / 2,
      mean: (2 * edgeCount) / nodeCount,
      max: degree(0),
      highest: ids.slice(0, LISTED).map((id, node) => ({ id, degree: degree(node) })),
    },
    largestEigenvalue,
    /** The beta/mu above which the mean field sustains an epidemic. Null without edges. */
    epidemicThreshold: largestEigenvalue > 0 ? 1 / largestEigenvalue : null,
    columns: [...columns].map(([name, values]) => ({ name, ...summarize(values) })),
    textColumns: [...textColumns.keys()],
    ...(weights && { weights: describeWeights(weights) }),
    ...(recording && { recording: describeRecording(recording) }),
  };
}

function describeWeights(weights: Float64Array) {
  const sorted = weights.slice().sort();
  const { length } = sorted;
  const total = sorted.reduce((a, b) => a + b, 0);
  const median = (sorted[length >> 1] + sorted[(length - 1) >> 1]) / 2;
  const zeros = sorted.lastIndexOf(0) + 1;
  return { min: sorted[0], median, mean: total / length, max: sorted[length - 1], total, zeros };
}

/** Times are in seconds. */
function describeRecording(recording: Recording) {
  const { times } = recording;
  return {
    contacts: times.length,
    first: times[0],
    last: times[times.length - 1],
    days: daysOf(recording).map(({ day, from, to, start }) => ({
      day,
      start,
      first: times[from],
      contacts: to - from,
    })),
  };
}

function summarize(values: Float64Array) {
  const known = values.filter((value) => !Number.isNaN(value));
  const missing = values.length - known.length;
  if (known.length === 0) return { missing };
  return {
    min: known.reduce((a, b) => Math.min(a, b)),
    mean: known.reduce((a, b) => a + b) / known.length,
    max: known.reduce((a, b) => Math.max(a, b)),
    missing,
  };
}
