import { checkTakesCosts } from "@gnna/core/models/create-problem.ts";
import { modelNamed } from "@gnna/core/models/settings.ts";
import type { Target } from "@gnna/core/problem/plan.ts";
import { costColumnOf } from "@gnna/core/problem/read-costs.ts";
import type { ReadRequest } from "@gnna/formats/read-options.ts";

/** What a network's reader needs to know of `cost`. A model that takes none says so before any column is sought. */
export function costsToRead(
  { model, cost }: { model: string; cost?: string },
  target: Target,
): ReadRequest["cost"] {
  if (cost !== undefined) checkTakesCosts(modelNamed(model));
  return costColumnOf(cost, target);
}
