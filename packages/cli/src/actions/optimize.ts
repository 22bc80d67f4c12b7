import { searchRequest } from "@gnna/api/plans/request.ts";
import { optionsIn, searchOptionsSchema } from "@gnna/api/problem/options.ts";
import { sourceOf } from "../files/load-network.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { deliverPlan } from "./deliver-plan.ts";

export async function optimizeAction(path: string, flags: PlanFlags): Promise<void> {
  const options = optionsIn(flags, searchOptionsSchema);
  await deliverPlan(await searchRequest(sourceOf(path, readOptionsOf(flags)), options), flags);
}
