import { edgeTable } from "../network/graph.ts";
import { randomStream } from "../numeric/random.ts";
import { EMPTY_PLAN } from "../problem/plan.ts";
import type { Problem } from "../problem/problem.ts";
import { remainderOf } from "../problem/remainder.ts";
import { adaptiveDegreeOrder, degreesOf } from "./adaptive-degree.ts";
import { collectiveInfluence } from "./collective-influence.ts";
import { coreHdOrder } from "./corehd.ts";
import { leadingEigenpair } from "./eigenvector.ts";
import type { NODE_BASELINES } from "./names.ts";
import { netShieldOrder } from "./netshield.ts";
import { orderByScore, orderByValue, withoutNoise } from "./ordering.ts";

/** The baselines that one task computes whole. Betweenness takes many. */
type SingleTaskBaseline = Exclude<(typeof NODE_BASELINES)[number], "betweenness">;

const ADAPTIVE = { "adaptive-degree": adaptiveDegreeOrder, corehd: coreHdOrder, netshield: netShieldOrder };

/** All allowed items, best first. Centralities see the whole network; the rest leave out immune nodes. */
export function baselineOrder(problem: Problem, method: SingleTaskBaseline, seed: number): Int32Array {
  const { graph, allowed } = problem;
  switch (method) {
    case "random":
      return orderByScore(allowed, Float64Array.from(allowed, randomStream("random baseline", seed)));
    case "degree":
      return orderByValue(problem, itemScores(problem, Float64Array.from(degreesOf(graph))));
    case "eigenvector":
      return orderByValue(problem, itemScores(problem, leadingEigenpair(graph).vector).map(withoutNoise));
    case "collective-influence":
      return orderByValue(problem, collectiveInfluence(graph));
    default:
      return Int32Array.from(ADAPTIVE[method](remainderOf(problem, EMPTY_PLAN), allowed, problem.costs));
  }
}

/** An edge scores the product of its ends' scores. */
function itemScores({ graph, target }: Problem, nodeScores: Float64Array): Float64Array {
  if (target === "nodes") return nodeScores;
  const { sources, targets } = edgeTable(graph);
  return new Float64Array(graph.edgeCount).map(
    (_, edge) => nodeScores[sources[edge]] * nodeScores[targets[edge]],
  );
}
