import { applyOptionsSchema, applyRequest } from "@gnna/api/plans/apply-request.ts";
import { optionsIn } from "@gnna/api/problem/options.ts";
import { sourceOf } from "../files/load-network.ts";
import { loadResult } from "../files/load-result.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { deliverPlan } from "./deliver-plan.ts";

export async function applyAction(path: string, flags: PlanFlags & { weights: string }): Promise<void> {
  const saved = await loadResult(flags.weights);
  const options = optionsIn(flags, applyOptionsSchema);
  await deliverPlan(
    await applyRequest(sourceOf(path, readOptionsOf(flags)), saved, flags.weights, options),
    flags,
  );
}
