import type { SourceBatches } from "@gnna/core/baselines/betweenness-sources.ts";
import type { RunContext, SharedProblem } from "../run-context.ts";

/** Each item's betweenness from these batches of sources, added up in batch order. */
export async function betweennessScores(
  context: RunContext,
  problem: SharedProblem,
  { batches, known }: SourceBatches,
): Promise<Float64Array> {
  const scores = known?.slice() ?? new Float64Array(problem.allowed.length);
  let merged: Promise<unknown> = Promise.resolve();
  batches.forEach((sources, batch) => {
    // A chain, so that each large result is let go as soon as those before it are in.
    merged = Promise.all([context.run("centrality", problem.spec, sources), merged]).then(([part]) => {
      for (let item = 0; item < scores.length; item++) scores[item] += part[item];
      context.report({ stage: "baseline", done: batch + 1, total: batches.length });
    });
  });
  await merged;
  return scores;
}
