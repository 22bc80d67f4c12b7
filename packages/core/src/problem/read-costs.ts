// From the setting `cost` to a cost for each item.

import { degreeOf } from "../network/graph.ts";
import { option, refusal } from "../wording.ts";
import type { Bounds } from "./bounds.ts";
import { type ColumnSource, readColumn } from "./columns.ts";
import type { Target } from "./plan.ts";

const BY_DEGREE = "degree";
const COST: Bounds = { expected: "0 or more", least: 0 };
/** Sums of costs times counts of pairs must stay finite. */
const MOST_TOTAL = 1e100;

/** The column that a network's reader must find and check, if any. */
export function costColumnOf(
  cost: string | undefined,
  target: Target,
): { of: Target; column: string } | undefined {
  return cost === undefined || cost === BY_DEGREE ? undefined : { of: target, column: cost };
}

export function readCosts(dataset: ColumnSource, cost: string, target: Target): Float64Array {
  const costs = target === "edges" ? edgeCosts(dataset, cost) : nodeCosts(dataset, cost);
  if (costs.reduce((sum, each) => sum + each, 0) <= MOST_TOTAL) return costs;
  throw refusal`[costs-too-large] The costs in ${{ cost }} add up to more than ${{ limit: MOST_TOTAL }}. Give
    them in a larger unit.`;
}

function nodeCosts(dataset: ColumnSource, cost: string): Float64Array {
  const { graph } = dataset;
  if (cost === BY_DEGREE) return new Float64Array(graph.nodeCount).map((_, node) => degreeOf(graph, node));
  return readColumn(dataset, { name: cost, bounds: COST });
}

function edgeCosts({ edgeColumns }: ColumnSource, cost: string): Float64Array {
  if (cost === BY_DEGREE)
    throw refusal`[conflicting-options] ${option("cost", "degree")} is for nodes. For a plan of edges, name a
      column of the network file.`;
  const costs = edgeColumns?.get("cost");
  if (costs) return costs;
  throw refusal`[loaded-without-costs] This network was loaded without edge costs. Give loadNetwork cost: { of:
    "edges", column: "${{ cost }}" }.`;
}
