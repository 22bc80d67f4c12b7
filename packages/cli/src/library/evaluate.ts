import { type Evaluation, planScorer, scoreOptionsSchema } from "@gnna/api/plans/score-plan.ts";
import { costsToRead } from "@gnna/api/problem/costs-to-read.ts";
import { parseOptions } from "@gnna/api/problem/options.ts";
import { InputError } from "@gnna/core/input-error.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { planFromIds } from "@gnna/formats/plan-ids.ts";
import type { AbstractGraph } from "graphology-types";
import { type CommonOptions, networkOf, runOnThreads } from "./run.ts";

type Id = string | number;

export interface EvaluateOptions extends CommonOptions {
  /** Node ids, or pairs of ids for edges. */
  readonly plan: readonly Id[] | readonly (readonly [Id, Id])[];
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
  network: AbstractGraph | Network,
  options: EvaluateOptions,
): Promise<Evaluation> {
  const { threads, signal, onProgress, plan, edgeWeight, ...scoreOptions } = options ?? {};
  const checked = parseOptions(scoreOptionsSchema, scoreOptions);
  if (!Array.isArray(plan)) throw new InputError("plan must be a list of node ids, or of pairs of ids.");
  const loaded = networkOf(
    network,
    edgeWeight,
    costsToRead(checked, typeof plan[0] === "object" ? "edges" : "nodes"),
  );
  return runOnThreads(
    { threads, signal, onProgress },
    await planScorer(loaded, planFromIds(loaded, plan), checked),
  );
}
