import { searchRequest } from "@gnna/api/plans/request.ts";
import { parseOptions } from "@gnna/api/problem/options.ts";
import { graphSource, type LoadedNetwork } from "@gnna/api/problem/source.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import type { AbstractGraph } from "graphology-types";
import { loadFile } from "../files/load-file.ts";
import { planRun } from "../run/plan-run.ts";
import { type CommonOptions, outputSchema, splitOptions } from "./options.ts";

export interface OptimizeOptions extends CommonOptions {
  /** The size of the plan: a count, or a share of all nodes or edges such as "5%". With `cost`, its cost. */
  readonly budget?: number | string;
  /** Instead of a budget, the objective to reach: a number of people, or a share such as "1%". */
  readonly until?: number | string;
  /** Makes the plan a priority list, in which every beginning is a good plan. */
  readonly order?: boolean;
  /** Defaults to "nodes". */
  readonly target?: "nodes" | "edges";
  /** "refined" (the default), "gnna" for the walk alone, or a baseline such as "degree". */
  readonly method?: string;
  /** Multiplies the steps of local search. Defaults to 1. */
  readonly effort?: number;
  /** Steps of each walk. Defaults to 1,000, or 10,000 for dismantling. */
  readonly iterations?: number;
  /** Independent walks. Defaults to 8. */
  readonly trials?: number;
  /** Layers of the graph neural network. Defaults to 2. */
  readonly layers?: number;
  /** For outbreak: the fresh outbreaks that score the plan. Defaults to a number by the network's size. */
  readonly runs?: number;
  /** Further numeric node attributes for the walk to use. */
  readonly features?: readonly string[];
  /** A folder for checkpoints, from which the same call goes on, and then for plan.csv, result.json and the report. */
  readonly out?: string;
  /** Replaces another run's result in that folder. */
  readonly force?: boolean;
}

/** Finds a plan. Resolves to what `gnna optimize` writes as result.json; bad input rejects with an InputError. */
export async function optimize(
  network: AbstractGraph | LoadedNetwork,
  options: OptimizeOptions,
): Promise<PlanResult> {
  const { run, rest } = splitOptions(options);
  const { out, force, edgeWeight, ...search } = rest;
  const output = parseOptions(outputSchema, { out, force });
  if (force && out === undefined)
    throw refusal`[option-needs-another] ${option("force")} replaces the result in a folder, so it needs ${option("out")}.`;
  const request = await searchRequest(graphSource(loadFile, network, edgeWeight), search);
  return planRun(request, { ...run, ...output });
}
