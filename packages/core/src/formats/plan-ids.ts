import { InputError } from "../input-error.ts";
import { edgeTable, findEdge } from "../network/graph.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../problem/plan.ts";
import type { Target } from "../problem/settings.ts";

type Id = string | number;

/** The plan that holds these nodes, or these edges when given pairs. An empty list is a node plan. */
export function planFromIds(
  network: Network,
  items: readonly (Id | readonly [Id, Id])[],
): { target: Target; plan: Plan } {
  const nodes = new Map(network.ids.map((id, node) => [id, node]));
  const nodeOf = (id: Id) => {
    const node = nodes.get(String(id));
    if (node === undefined) throw new InputError(`The plan names "${id}", which is not in the network.`);
    return node;
  };
  const chosen = items.map((item) => {
    if (typeof item !== "object") return nodeOf(item);
    const edge = findEdge(network.graph, nodeOf(item[0]), nodeOf(item[1]));
    if (edge < 0) throw new InputError(`The plan names ${item.join(" – ")}, which is not an edge.`);
    return edge;
  });
  return {
    target: typeof items[0] === "object" ? "edges" : "nodes",
    plan: Int32Array.from(new Set(chosen)).sort(),
  };
}

/** The user's ids of a plan's nodes, or of the two ends of its edges, in the plan's order. */
export function idsOfPlan(
  { graph, ids }: Network,
  target: Target,
  plan: Plan,
): string[] | [string, string][] {
  if (target === "nodes") return Array.from(plan, (node) => ids[node]);
  const { sources, targets } = edgeTable(graph);
  return Array.from(plan, (edge): [string, string] => [ids[sources[edge]], ids[targets[edge]]]);
}
