import { edgeTable } from "../../network/graph.ts";
import { flagsOfPlan, type Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { susceptibilityUnder } from "../../problem/remainder.ts";
import { ratesOf } from "./rates.ts";

/** The bytes of one node's state in every simulation kernel. */
export const STATE_BYTES = 16;

/**
 * The inputs of kernels/lib/contacts.ts: the network under a plan. Rows keep their length whatever the plan, so
 * that each link keeps its random draws: a cut link leads to a spare node that takes no part.
 */
export function contactInputs(problem: Problem, plan: Plan) {
  const { graph, target } = problem;
  const { beta, mu } = ratesOf(problem);
  const contacts = graph.neighbors.map((node) => node * STATE_BYTES);
  if (target === "edges") {
    const cut = flagsOfPlan(problem, plan);
    edgeTable(graph).edgeOfSlot.forEach((edge, slot) => {
      if (cut[edge]) contacts[slot] = graph.nodeCount * STATE_BYTES;
    });
  }
  const { nodeCount, offsets } = graph;
  const betas = new Float64Array(nodeCount + 1);
  betas.set(beta);
  return {
    nodeCount,
    offsets,
    contacts,
    beta: betas,
    mu,
    susceptibility: susceptibilityUnder(problem, plan),
  };
}
