import { searchRequest } from "@gnna/api/plans/request.ts";
import { costsToRead } from "@gnna/api/problem/costs-to-read.ts";
import { optionsIn, parseOptions, searchOptionsSchema } from "@gnna/api/problem/options.ts";
import { loadNetwork } from "../files/load-network.ts";
import type { PlanFlags } from "../flags/plan-flags.ts";
import { readOptionsOf } from "../flags/read-flags.ts";
import { deliverPlan } from "../plans/deliver-plan.ts";

export async function optimizeAction(path: string, flags: PlanFlags): Promise<void> {
  const options = parseOptions(searchOptionsSchema, optionsIn(flags, searchOptionsSchema));
  const read = readOptionsOf(flags);
  const network = await loadNetwork(path, { ...read, cost: costsToRead(options, options.target) });
  const request = await searchRequest(network, options, read.encoding);
  await deliverPlan(request, { path, read }, flags);
}
