import { type Evaluation, type ListedPlan, scoreRequest } from "@gnna/api/plans/score-plan.ts";
import { graphSource, type LoadedNetwork } from "@gnna/api/problem/source.ts";
import { option, refusal } from "@gnna/core/wording.ts";

import type { AbstractGraph } from "graphology-types";
import { loadFile } from "../files/load-file.ts";
import { withRun } from "../run/with-run.ts";
import { type CommonOptions, splitOptions } from "./options.ts";

export interface EvaluateOptions extends CommonOptions {
  /** Node ids, or pairs of ids for edges. */
  readonly plan: ListedPlan;
  /** Also scores every beginning of the list, and gives the area under that curve. */
  readonly order?: boolean;
  /** Use Monte Carlo simulation, and give a standard error. */
  readonly simulate?: boolean;
  /** For outbreak, on a network that was loaded with times: follow the recorded contacts in their order. */
  readonly replay?: boolean;
  /** Simulated outbreaks. Defaults to 20,000, or for outbreak to a number by the network's size. */
  readonly runs?: number;
  /** For sis: the steps before sampling starts, and the steps that are averaged. Each defaults to 20,000. */
  readonly relaxationSteps?: number;
  readonly samplingSteps?: number;
  /** For sis: independent trajectories. Defaults to 1. */
  readonly replicas?: number;
}

/** Scores a plan. Bad input rejects with an InputError. */
export async function evaluate(
  network: AbstractGraph | LoadedNetwork,
  options: EvaluateOptions,
): Promise<Evaluation> {
  const { run, rest } = splitOptions(options);
  const { plan, edgeWeight, ...scoring } = rest;
  if (!Array.isArray(plan))
    throw refusal`[not-a-plan] ${option("plan")} must be a list of node ids, or of pairs of ids.`;
  const { score } = await scoreRequest(graphSource(loadFile, network, edgeWeight), plan, scoring);
  return withRun(run, undefined, score);
}
