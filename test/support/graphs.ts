// Small networks and problems for tests.

import { createProblem } from "@gnna/core/models/create-problem.ts";
import { buildNetwork } from "@gnna/core/network/build-network.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";

/**
 * A network on the nodes "0" to "n-1". Each column is an array or a function of the node's id.
 * `more` holds further fields for `buildNetwork`.
 */
export function networkOf(nodeCount, edges, columns = {}, more = {}) {
  const ids = Array.from({ length: nodeCount }, (_, id) => String(id));
  const values = (column) =>
    Float64Array.from(ids, (_, id) => (typeof column === "function" ? column(id) : column[id]));
  return buildNetwork({
    ids,
    ends: Int32Array.from(edges.flat()),
    columns: new Map(Object.entries(columns).map(([name, column]) => [name, values(column)])),
    ...more,
  });
}

/** Random edges that favour low ids, which gives hubs, leaves and a few isolated nodes. */
export function randomEdges(nodeCount, edgeCount, seed) {
  const random = randomStream("test edges", seed);
  const end = (skew) => Math.floor(nodeCount * random() ** skew);
  return Array.from({ length: edgeCount }, () => [end(2), end(1)]);
}

export function completeEdges(nodeCount) {
  const nodes = [...Array(nodeCount).keys()];
  return nodes.flatMap((a) => nodes.slice(0, a).map((b) => [a, b]));
}

export function problemOf(network, settings) {
  return createProblem(network, { target: "nodes", ...settings });
}

/** The node plan that holds these ids. */
export function planOfIds(network, ids) {
  return Int32Array.from(ids, (id) => network.ids.indexOf(String(id))).sort();
}
