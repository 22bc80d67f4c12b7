import { edgeTable, findEdge } from "@gnna/core/network/graph.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Plan, Target } from "@gnna/core/problem/plan.ts";
import { type Hole, quote, quoted, refusal } from "@gnna/core/wording.ts";
import { nearMiss } from "./nodes/id-spelling.ts";

type Id = string | number;

/** The plan that holds these nodes, or these edges when given pairs. An empty list is a node plan. */
export function planFromIds(
  network: Network,
  items: readonly (Id | readonly [Id, Id])[],
  noun = "plan",
): { target: Target; plan: Plan; order: Int32Array } {
  const target = typeof items[0] === "object" ? "edges" : "nodes";
  const nodes = new Map(network.ids.map((id, node) => [id, node]));
  const chosen = items.map((item) => {
    const ids = [item].flat().map(String);
    if (ids.length !== (target === "edges" ? 2 : 1))
      throw refusal`[not-a-plan] A plan must be a list of ids, or a list of pairs of ids.`;
    return itemOf(network, ids, (id) => nodes.get(id), `The ${noun}`);
  });
  const order = Int32Array.from(new Set(chosen));
  return { target, plan: order.slice().sort(), order };
}

/** The node with this id, or the edge between these two. `where` and `advice` frame the error. */
export function itemOf(
  network: Network,
  ids: readonly string[],
  find: (id: string) => number | undefined,
  where: Hole,
  advice = "",
): number {
  const [a, b] = ids.map((id) => {
    const node = find(id);
    if (node !== undefined) return node;
    const hint = nearMiss(id, network.ids, "network") || advice;
    throw refusal`[unknown-node] ${where} names ${quoted({ id })}, which is not in the network.${hint}`;
  });
  const item = b === undefined ? a : findEdge(network.graph, a, b);
  if (item >= 0) return item;
  throw refusal`[unknown-edge] ${where} names ${ids.map(quote).join(" and ")}, but no edge joins them.${advice}`;
}

/** The user's ids of a plan's nodes, or of the two ends of its edges, in the plan's order. */
export function idsOfPlan(
  { graph, ids }: Pick<Network, "graph" | "ids">,
  target: Target,
  plan: Plan,
): string[] | [string, string][] {
  if (target === "nodes") return Array.from(plan, (node) => ids[node]);
  const { sources, targets } = edgeTable(graph);
  return Array.from(plan, (edge): [string, string] => [ids[sources[edge]], ids[targets[edge]]]);
}
