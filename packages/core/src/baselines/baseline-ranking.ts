import { z } from "zod";
import { intsSchema } from "../numeric/array-schemas.ts";
import { checkpointOf, rememberTask } from "../problem/define-task.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { refusal } from "../wording.ts";
import { betweennessScores } from "./betweenness-scores.ts";
import { columnOfBaseline, EDGE_BASELINES, NODE_BASELINES } from "./names.ts";
import { orderByValue, withoutNoise } from "./ordering.ts";
import { BASELINE_TASKS, baselineTask, columnOrderTask, modelOrderTask, sourcesTask } from "./tasks.ts";

const rankingSchema = z.strictObject({ order: intsSchema, note: z.string().optional() });
type Ranking = z.infer<typeof rankingSchema>;

/** Throws an InputError unless the method is a baseline that can rank this problem's items. */
export function checkBaseline(problem: Problem, method: string): void {
  if (!isModelsOwn(problem, method)) resolveBaseline(problem, method);
}

function isModelsOwn({ model }: Problem, method: string): boolean {
  return Object.hasOwn(model.rankings?.baselines ?? {}, method);
}

/** All allowed items, best first. A note says when the scores are estimates. */
export async function baselineRanking(
  context: RunContext,
  problem: SharedProblem,
  method: string,
  seed: number,
): Promise<Ranking> {
  if (isModelsOwn(problem, method))
    return { order: await rememberTask(context, modelOrderTask, problem, { method }) };
  const baseline = resolveBaseline(problem, method);
  if (typeof baseline !== "string") return { order: await context.run(columnOrderTask, problem, baseline) };

  // No order depends on the model, its rates or the budget, so all of them share one.
  const { dataset, target, cost } = problem.spec;
  const usedSeed = baseline === "random" ? seed : 0;
  const barred = problem.model.inputs.barredNodes?.(problem.settings) ?? [];
  const identity = [
    "baseline",
    dataset,
    target,
    baseline,
    usedSeed,
    ...barred,
    ...(cost === undefined ? [] : [{ cost }]),
  ];
  const checkpoint = checkpointOf(problem, BASELINE_TASKS, identity, rankingSchema);
  return context.remember({ ...checkpoint, isCommon: true }, async () =>
    baseline === "betweenness"
      ? betweennessRanking(context, problem)
      : { order: await context.run(baselineTask, problem, { method: baseline, seed: usedSeed }) },
  );
}

/** The baseline's name, or the column that it ranks by. */
function resolveBaseline(
  problem: Problem,
  method: string,
): (typeof NODE_BASELINES)[number] | { column: string } {
  const column = columnOfBaseline(method);
  const names = problem.target === "nodes" ? NODE_BASELINES : EDGE_BASELINES;
  if (column && problem.target === "nodes") {
    // This throws if the column is missing or faulty.
    problem.column(column);
    return { column };
  }
  const name = names.find((name) => name === method);
  if (name) return name;
  const cause =
    column || NODE_BASELINES.some((name) => name === method)
      ? `The method ${method} ranks nodes, not edges.`
      : `There is no method named ${JSON.stringify(method)}.`;
  const columns = problem.target === "nodes" ? ", ifr, column:NAME" : "";
  throw refusal`[unknown-method] ${{ cause }} Choose one of: refined, gnna,
    ${[...Object.keys(problem.model.rankings?.baselines ?? {}), ...names].join(", ")}${columns}.`;
}

async function betweennessRanking(context: RunContext, problem: SharedProblem): Promise<Ranking> {
  const sources = await context.run(sourcesTask, problem, {});
  const { sampled } = sources;
  const scores = await betweennessScores(context, problem, sources);
  const order = orderByValue(problem, scores.map(withoutNoise));
  return sampled ? { order, note: `sampled from ${sampled.toLocaleString("en-US")} sources` } : { order };
}
