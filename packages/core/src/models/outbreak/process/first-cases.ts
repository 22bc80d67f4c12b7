import { countOf } from "../../../problem/budget.ts";
import type { Problem } from "../../../problem/problem.ts";
import { nodeFact, refusal } from "../../../wording.ts";
import { outbreakSettings } from "../parameters.ts";
import type { FirstCases } from "./process.ts";

/** Throws an InputError if the setting does not fit the network. */
export function firstCasesOf({ settings, graph, immune, dataset }: Problem): FirstCases {
  const { firstCases = 1 } = outbreakSettings(settings);
  const { nodeCount } = graph;
  if (typeof firstCases === "object") {
    const { nodes, name } = firstCases;
    if (nodes.length === 0 || nodes.some((node) => node >= nodeCount))
      throw refusal`[no-first-cases] The first cases (${{ name }}) name no node of this network.`;
    const both = nodes.find((node) => immune[node]);
    if (both === undefined) return { kind: "listed", nodes };
    throw refusal`[immune-first-case] Node ${nodeFact(dataset.ids?.[both] ?? both)} is a first case, and also immune.`;
  }

  const { count, isShare } = countOf(firstCases, nodeCount);
  if (!(count > 0 && count <= nodeCount))
    throw refusal`[first-cases-out-of-range] The first cases must be more than none and at most all
      ${{ nodeCount }} nodes, not ${{ firstCases }}.`;
  if (isShare) return { kind: "chance", chance: count / nodeCount };
  if (Number.isInteger(count)) return { kind: "count", count };
  throw refusal`[first-cases-not-whole] The first cases, ${{ firstCases }}, are not a whole number. For a
    chance, write a percentage such as 0.1%.`;
}
