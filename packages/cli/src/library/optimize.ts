import { findPlan } from "@gnna/api/plans/find-plan.ts";
import { searchRequest } from "@gnna/api/plans/request.ts";
import { costsToRead } from "@gnna/api/problem/costs-to-read.ts";
import { parseOptions, searchOptionsSchema } from "@gnna/api/problem/options.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import type { AbstractGraph } from "graphology-types";
import { type CommonOptions, networkOf, runOnThreads } from "./run.ts";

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
}

/** Finds a plan. Resolves to what `gnna optimize` writes as result.json; bad input rejects with an InputError. */
export async function optimize(
  network: AbstractGraph | Network,
  options: OptimizeOptions,
): Promise<PlanResult> {
  const { threads, signal, onProgress, edgeWeight, ...searchOptions } = options ?? {};
  const checked = parseOptions(searchOptionsSchema, searchOptions);
  const request = await searchRequest(
    networkOf(network, edgeWeight, costsToRead(checked, checked.target)),
    checked,
  );
  const found = await runOnThreads({ threads, signal, onProgress }, (context) => findPlan(context, request));
  return found.result;
}
