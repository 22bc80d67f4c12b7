import type { z } from "zod";
import { modelsThat } from "../models/settings.ts";
import { type BatchEstimate, boundedEstimate } from "../numeric/estimate.ts";
import { checkpointOf } from "../problem/define-task.ts";
import { type Allocation, EMPTY_PLAN } from "../problem/plan.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import {
  type Samples,
  type SimulationSettings,
  samplesSchema,
  simulationSettingsSchema,
} from "../problem/simulation.ts";
import type { RunContext } from "../run/run-context.ts";
import { message, refusal } from "../wording.ts";

export type SimulatedPlan = Samples & BatchEstimate;

export const WIDE_INTERVAL = message`[wide-interval] Few of the simulated samples had any case, so the interval
  is wide: it allows for outbreaks that they may have missed. More runs or steps narrow it.`;

/** The settings with their defaults. */
export function simulationSettingsOf(
  problem: Problem,
  given: z.input<typeof simulationSettingsSchema>,
): SimulationSettings {
  return simulationSettingsSchema.parse({
    ...given,
    runs: given.runs ?? problem.model.simulation?.defaultSamples?.(problem),
  });
}

/**
 * Estimates each plan's objective by Monte Carlo. A plan's result depends only on the problem, the plan and
 * the settings, and is remembered. Any two results for one problem and settings fit `pairedDifference`.
 */
export async function simulatePlans(
  context: RunContext,
  problem: SharedProblem,
  plans: readonly Allocation[],
  settings: z.input<typeof simulationSettingsSchema> = {},
): Promise<SimulatedPlan[]> {
  const { name, simulation } = problem.model;
  if (simulation === undefined) {
    const others = modelsThat((model) => model.simulation);
    throw refusal`[option-not-for-model] Only ${others} can be simulated. The objective of ${{ model: name }} is
      already exact.`;
  }
  const all = simulationSettingsOf(problem, settings);
  const withEstimate = (samples: Samples, plan: Allocation): SimulatedPlan => ({
    ...samples,
    ...boundedEstimate(
      samples.batches,
      simulation.support(problem, plan.kind === "set" ? plan.plan : EMPTY_PLAN, all),
    ),
  });
  if ("sampleTogether" in simulation) {
    let done = 0;
    const onDone = (share: number): void => {
      done += 100 * share;
      context.report({ stage: "simulate", done: Math.round(done), total: 100 });
    };
    const together =
      plans.length > 0 ? await simulation.sampleTogether(context, problem, [...plans], all, onDone) : [];
    return together.map((samples, at) => withEstimate(samples, plans[at]));
  }

  const used = Object.fromEntries(["seed" as const, ...simulation.settings].map((key) => [key, all[key]]));
  // Features only steer the search.
  const { features: _, ...spec } = problem.spec;

  const percents = plans.map(() => 0);
  const advance = (at: number, share: number): void => {
    percents[at] = Math.min(100, percents[at] + 100 * share);
    const done = Math.round(percents.reduce((sum, percent) => sum + percent, 0));
    context.report({ stage: "simulate", done, total: 100 * plans.length });
  };
  return Promise.all(
    plans.map(async (allocation, at) => {
      if (allocation.kind !== "set") throw new Error(`The ${name} model can only simulate a set.`);
      const { plan } = allocation;
      advance(at, 0);
      const identity = ["simulation", spec, plan, used];
      const samples = await context.remember(
        // A baseline gives the same plan for every seed, and seeds may lie in different shards.
        { ...checkpointOf(problem, [simulation.task], identity, samplesSchema), isCommon: true },
        () => simulation.sample(context, problem, plan, all, (share) => advance(at, share)),
      );
      advance(at, 1);
      return withEstimate(samples, allocation);
    }),
  );
}
