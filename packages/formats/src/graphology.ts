import { buildNetwork } from "@gnna/core/network/build-network.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { quote, refusal } from "@gnna/core/wording.ts";
import type { AbstractGraph } from "graphology-types";
import { Collector } from "./nodes/collector.ts";
import { checkNodeCosts } from "./nodes/node-costs.ts";
import type { ReadRequest } from "./read-options.ts";

/**
 * Node attributes become node columns. Edge attributes give weights, times and costs where the options name
 * them. Directions, repeats and self-loops go, each with a notice.
 */
export function networkFromGraphology(
  graph: AbstractGraph,
  options: Pick<ReadRequest, "edgeWeight" | "timeColumn" | "timeUnit" | "dateOrder" | "cost"> = {},
): Network {
  if (graph.order === 0) throw refusal`[no-nodes] The graph has no nodes.`;
  const placeOf = (edge: number): string =>
    `The edge between ${graph.extremities(graph.edges()[edge]).map(quote).join(" and ")}`;
  const network = new Collector(options, placeOf);
  graph.forEachNode((id, attributes) => network.columns.setAll(network.declareNode(id), attributes));
  graph.forEachEdge((_key, attributes, source, target) => {
    network.attributes.add(Object.entries(attributes), network.edgeCount);
    network.addEdgeByIds(source, target);
  });
  network.directed = graph.directedSize;
  const draft = network.draft();
  if (options.cost?.of === "nodes") checkNodeCosts(draft, options.cost.column);
  return buildNetwork(draft);
}
