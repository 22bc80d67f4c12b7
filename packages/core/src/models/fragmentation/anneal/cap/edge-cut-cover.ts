// A starting node plan that follows the network's large-scale structure.
//
// Moves of single nodes rarely find the few places where a network splits into large pieces, but the
// multilevel moves for edge plans do. So this anneals an edge plan briefly, and then takes one end of each
// cut edge: a vertex cover of the cut.
import { z } from "zod";
import { edgeTable } from "../../../../network/graph.ts";
import { type Plan, planOfFlags } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { anneal } from "./anneal.ts";

export const coverInputSchema = z.strictObject({
  cap: z.number().nonnegative(),
  rounds: z.int().positive(),
  stream: z.string(),
});

/** The rounds of a cover that starts an annealing for pairs. It is only a start, and its rounds are dear. Empirical. */
export const coverRounds = (annealingRounds: number): number => Math.min(12, Math.ceil(annealingRounds / 20));

export function edgeCutCover(
  problem: Problem,
  { cap, rounds, stream }: z.infer<typeof coverInputSchema>,
): Plan {
  const { graph, allowed, costs } = problem;
  const everyEdge = new Uint8Array(graph.edgeCount).fill(1);
  const { plan: cut } = anneal(
    { ...problem, target: "edges", allowed: everyEdge, allowedCount: graph.edgeCount, costs: undefined },
    {
      plan: planOfFlags(everyEdge),
      cap: Math.max(1, cap),
      // Empirical, like the strategies in dismantling/search.ts.
      recipe: { rounds, heat: 0.7, softness: 0.05, steerFrom: 0 },
      from: 0,
      to: rounds,
      stream,
    },
  );

  const { sources, targets } = edgeTable(graph);
  const flags = new Uint8Array(graph.nodeCount);
  // An edge's source is the better linked of its ends.
  for (const edge of cut) {
    const [source, target] = [sources[edge], targets[edge]];
    const targetIsCheaper = costs && allowed[target] && costs[target] < costs[source];
    const node = allowed[source] && !targetIsCheaper ? source : target;
    flags[node] = allowed[node];
  }
  return planOfFlags(flags);
}
