import { message } from "@gnna/core/message.ts";
import { buildNetwork } from "@gnna/core/network/build-network.ts";
import { connectedComponents } from "@gnna/core/network/components.ts";
import { edgeTable } from "@gnna/core/network/graph.ts";
import type { Network, Recording } from "@gnna/core/network/network.ts";

/** The network without the nodes outside its largest component, as articles often use it. */
export function largestComponentOf(network: Network): Network {
  const { labels, sizes } = connectedComponents(network.graph);
  if (sizes.length === 1) return network;
  const largest = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  const kept = [...labels.keys()].filter((node) => labels[node] === largest);
  const places = new Int32Array(labels.length);
  for (const [place, node] of kept.entries()) places[node] = place;

  const { sources, targets } = edgeTable(network.graph);
  const edges = Int32Array.from(sources.keys()).filter((edge) => labels[sources[edge]] === largest);
  const ends = new Int32Array(2 * edges.length).map(
    (_, end) => places[(end & 1 ? targets : sources)[edges[end >> 1]]],
  );
  const pick = <Value>(values: ArrayLike<Value>) => kept.map((node) => values[node]);
  const component = buildNetwork({
    ids: pick(network.ids),
    ends,
    columns: new Map([...network.columns].map(([name, values]) => [name, Float64Array.from(pick(values))])),
    edgeColumns: new Map(
      [...(network.edgeColumns ?? [])].map(([name, values]) => [
        name,
        Float64Array.from(edges, (edge) => values[edge]),
      ]),
    ),
    textColumns: new Map([...network.textColumns].map(([name, values]) => [name, pick(values)])),
    notices: [
      ...network.notices,
      message`[nodes-dropped] Nodes outside the largest component dropped: ${{ count: labels.length - kept.length }}.`,
    ],
  });
  const { recording, graph } = network;
  return recording ? { ...component, recording: recordingOn(edges, recording, graph.edgeCount) } : component;
}

/**
 * The contacts on the kept edges. Nodes are numbered by degree and id, and a whole component changes neither,
 * so an edge's new number is its place in `kept`.
 */
function recordingOn(kept: Int32Array, { edges, times, weights }: Recording, edgeCount: number): Recording {
  const places = new Int32Array(edgeCount).fill(-1);
  for (const [place, edge] of kept.entries()) places[edge] = place;
  const isKept = (_: number, row: number): boolean => places[edges[row]] >= 0;
  return {
    edges: edges.filter(isKept).map((edge) => places[edge]),
    times: times.filter(isKept),
    ...(weights && { weights: weights.filter(isKept) }),
  };
}
