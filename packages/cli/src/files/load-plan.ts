import { planFromIds } from "@gnna/core/formats/plan-ids.ts";
import type { ReadOptions } from "@gnna/core/formats/read-options.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Plan } from "@gnna/core/problem/plan.ts";
import type { Target } from "@gnna/core/problem/settings.ts";
import { loadRows } from "./load-bytes.ts";

/** Reads a list of nodes or edges. Of the options, only the encoding applies to a plan. */
export async function loadPlan(
  path: string,
  network: Network,
  _options: Pick<ReadOptions, "encoding"> = {},
): Promise<{ target: Target; plan: Plan; notices: string[] }> {
  const [header, ...rows] = await loadRows(path);
  const target = header[0] === "source" ? "edges" : "nodes";
  const items = rows.map(([a, b]) => (target === "edges" ? ([a, b] as const) : a));
  return { target, plan: planFromIds(network, items).plan, notices: [] };
}
