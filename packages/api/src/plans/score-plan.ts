import { InputError } from "@gnna/core/input-error.ts";
import { resolveProblem, unusedInputNotices } from "@gnna/core/models/create-problem.ts";
import { groupingOf, modelsThat } from "@gnna/core/models/settings.ts";
import { countByGroup, groupsIn } from "@gnna/core/network/groups.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { costOf } from "@gnna/core/problem/budget.ts";
import { areaOf, curveOf } from "@gnna/core/problem/curve.ts";
import { evaluateTask } from "@gnna/core/problem/objective.ts";
import type { Plan, Target } from "@gnna/core/problem/plan.ts";
import type { Problem, Simulation } from "@gnna/core/problem/problem.ts";
import { shareProblem } from "@gnna/core/problem/share-problem.ts";
import { type SimulationSettings, simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import type { RunContext } from "@gnna/core/run/run-context.ts";
import { simulatePlans, WIDE_INTERVAL } from "@gnna/core/study/simulate-plans.ts";
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import type { z } from "zod";
import { loadParameters } from "../problem/load-parameters.ts";
import { modelOptionsSchema, switchSchema } from "../problem/options.ts";

const { runs, relaxationSteps, samplingSteps, replicas } = simulationSettingsSchema.shape;

export const scoreOptionsSchema = modelOptionsSchema.extend({
  simulate: switchSchema,
  order: switchSchema,
  replay: switchSchema,
  // Without their defaults, so that a setting which was given in vain can be told from one that was left out.
  runs: runs.unwrap().optional(),
  relaxationSteps: relaxationSteps.unwrap().optional(),
  samplingSteps: samplingSteps.unwrap().optional(),
  replicas: replicas.unwrap().optional(),
});
type ScoreOptions = z.infer<typeof scoreOptionsSchema>;

export interface Evaluation {
  /** A share of all nodes, or of all pairs: the simulated mean when simulating, otherwise the exact or mean-field value. */
  readonly objective: number;
  /** The number of nodes or edges in the plan. */
  readonly size: number;
  readonly target: "nodes" | "edges";
  readonly nodes: number;
  readonly edges: number;
  readonly notices: string[];
  /** With `cost`: what the plan costs. */
  readonly cost?: number;
  /** With `order`: the objective after each item, and the sum of each item's cost times that. Not from `simulate`. */
  readonly curve?: number[];
  readonly area?: number;
  /** The rest comes from simulation only. */
  readonly standardError?: number;
  /** The 95% confidence interval. */
  readonly interval?: [number, number];
  readonly meanField?: number;
  /** The share of runs that died out early. */
  readonly earlyExtinction?: number;
  /** For outbreak: the model's settings, with the beta that was used. */
  readonly settings?: Readonly<Record<string, unknown>>;
}

/** Checks the plan and the options at once, and returns the work that scores the plan. */
export async function planScorer(
  original: Network,
  { target, plan, order }: { target: Target; plan: Plan; order: Int32Array },
  given: ScoreOptions,
  encoding?: string,
): Promise<(context: RunContext) => Promise<Evaluation>> {
  const { settings: options, network } = await loadParameters(given, original, { encoding });
  const { seed, runs, relaxationSteps, samplingSteps, replicas } = options;
  const sampling = { runs, relaxationSteps, samplingSteps, replicas };
  const checked = resolveProblem(network, { ...options, target });
  const { model, graph } = checked;
  const simulate = options.simulate || model.sampling !== undefined;
  const replay = options.replay ? replayOf(checked) : undefined;
  refuseUnusedSettings(checked, simulate, sampling);
  const notices = [
    ...network.notices,
    ...unusedInputNotices(checked),
    ...barredNotices(network, checked, plan),
  ];
  if (simulate && !model.simulation)
    notices.push(`Nothing was simulated: the objective of ${model.name} is exact.`);
  const counts = { size: plan.length, target, nodes: graph.nodeCount, edges: graph.edgeCount, notices };

  return async (context) => {
    const problem = await shareProblem(context, checked);
    const curve = options.order ? await curveOf(context, problem, order) : undefined;
    const facts = {
      ...counts,
      ...(problem.costs && { cost: costOf(problem, plan) }),
      ...(curve && { area: areaOf(problem, order, curve), curve: [...curve.subarray(1)] }),
    };
    const exact = () => context.run(evaluateTask, problem, { plan });
    if (!simulate) return { objective: await exact(), ...facts };
    if (!model.simulation) return { objective: await exact(), standardError: 0, ...facts };
    if (model.sampling && !replay) notices.push(...((await model.notices?.(context, problem)) ?? []));
    // With groups, the plan stands for its numbers of doses, given at random within each.
    const grouping = replay ? undefined : groupingOf(checked.settings);
    const scored = grouping
      ? {
          doses: countByGroup(
            groupsIn(network, grouping),
            plan.filter((node) => checked.allowed[node]),
          ),
        }
      : plan;
    const simulated = simulatePlans(context, problem, [scored], { seed, ...sampling }, replay);
    const [meanField, [{ estimate, earlyExtinction, unseen }]] = await Promise.all([
      model.sampling ? undefined : exact(),
      simulated,
    ]);
    if (unseen > 0) notices.push(WIDE_INTERVAL);
    return {
      objective: estimate.mean,
      standardError: estimate.standardError,
      interval: [estimate.low, estimate.high],
      ...(earlyExtinction !== undefined && { earlyExtinction }),
      ...(meanField !== undefined && { meanField }),
      ...(model.sampling && { settings: checked.settings }),
      ...facts,
    };
  };
}

function replayOf({ model, dataset, settings }: Problem): Simulation {
  if (!model.sampling)
    throw new InputError(`--replay is for ${modelsThat(({ sampling }) => sampling)}, not ${model.name}.`);
  if (!dataset.recording)
    throw new InputError("--replay needs the times of the contacts. Give --time-column.");
  if (settings.smoothing || groupingOf(settings)) {
    throw new InputError(
      "--replay follows the recorded contacts under the plan as it is, so it takes no --smoothing or --group.",
    );
  }
  return model.sampling.replay;
}

function refuseUnusedSettings(
  { model }: Problem,
  simulate: boolean | undefined,
  given: Partial<SimulationSettings>,
): void {
  for (const key of Object.keys(given) as (keyof SimulationSettings)[]) {
    if (given[key] === undefined || (simulate && model.simulation?.settings.includes(key))) continue;
    const counted = simulationSettingsSchema.shape[key].description?.toLowerCase();
    const owners = modelsThat(({ simulation }) => simulation?.settings.includes(key));
    throw new InputError(`${key} counts ${counted}, so it needs --simulate and the ${owners} model.`);
  }
}

function barredNotices(
  network: Network,
  { allowed, target, model, settings }: Problem,
  plan: Plan,
): string[] {
  const barred = plan.filter((item) => !allowed[item]);
  if (barred.length === 0) return [];
  const ids = idsOfPlan(network, target, barred.subarray(0, 1)).flat();
  const ill = model.barredNodes?.(settings).length;
  const what =
    target === "nodes"
      ? `Nodes in the plan that are ${ill ? "first cases, " : ""}immune or not eligible`
      : "Edges in the plan with an immune end";
  return [`${what}: ${barred.length}, such as ${ids.map((id) => JSON.stringify(id)).join(" – ")}.`];
}
