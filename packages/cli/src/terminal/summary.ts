import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { coverageOf } from "@gnna/report/group-coverage.ts";
import { heldOutFinding } from "@gnna/report/held-out.ts";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import { largeOutbreakFinding, leadOver, verdictAgainst, withError } from "@gnna/report/sampled-findings.ts";
import {
  baselinePhrase,
  describeParameters,
  formatArea,
  formatCost,
  methodLabel,
  methodOf,
  modelWords,
  reproductionFinding,
  wholeOf,
} from "@gnna/report/wording.ts";
import { formatTable, printable } from "./format.ts";

const METHOD_NAMES = new Map([
  ["refined", "Refined plan"],
  ["gnna", "Walk (gnna)"],
  ["group", "Group rule"],
  ["applied", "Saved weights"],
]);

type Row = [name: string, spent: string, objective: number];

/** The plan beside no plan and the baselines, in people and as shares. */
export function summaryOf(result: PlanResult): string {
  const { settings, network, comparison, walk, cost, objective, baselines } = result;
  const size = formatCost(cost ?? result.size);
  // With costs, each baseline leaves its own small part of the budget over.
  const theirs = comparison.budget === undefined ? size : `≤ ${formatCost(comparison.budget)}`;
  const { target } = settings;
  const method = methodOf(result);
  const words = modelWords(settings);
  const vaccinates = target === "nodes" && words.action === "vaccinate";
  const rows: Row[] = [
    [vaccinates ? "No vaccination" : "Nothing removed", "0", comparison.none],
    ...(baselines ?? [{ method: "degree", objective: comparison.degree }])
      .toReversed()
      .map((rival): Row => [`${methodLabel(rival.method)} plan`, theirs, rival.objective]),
  ];
  if (walk && method === "refined")
    rows.push(["Walk (gnna)", formatCost(walk.cost ?? walk.size), walk.objective]);
  if (baselines || method !== "degree")
    rows.push([METHOD_NAMES.get(method) ?? `${method} plan`, size, objective]);

  const spent = vaccinates ? "Doses" : target === "nodes" ? "Nodes removed" : "Edges cut";
  const table = formatTable([
    ["", cost === undefined ? spent : "Cost", words.objective, "Share"],
    ...rows.map(([name, items, share]) => [
      name,
      items,
      formatCount(share * wholeOf(settings, network)),
      formatShare(share),
    ]),
  ]);
  const how = [words.name, words.approximation].filter(Boolean).join(" ");
  const heading = `${how} on ${formatCount(network.nodes)} nodes and ${formatCount(network.edges)} edges`;
  return [heading, table, areaLines(result), ruleTable(result), sampledLines(result).join("\n")]
    .filter(Boolean)
    .join("\n\n");
}

function areaLines({ curves }: PlanResult): string {
  if (curves === undefined) return "";
  const rows = curves.map(({ method, area }) => [`${methodLabel(method)} order`, formatArea(area)]);
  return formatTable([["", "Area under the curve"], ...rows]);
}

function ruleTable({ groups }: PlanResult): string | undefined {
  if (!groups?.isRule) return undefined;
  const rows = groups.rows.map(({ group, people, doses }) => [
    printable(group),
    formatCount(people),
    formatCount(doses),
    coverageOf(doses, people),
  ]);
  return formatTable([[printable(groups.column), "People", "Doses", "Coverage"], ...rows]);
}

function sampledLines({
  settings,
  network,
  objective,
  standardError,
  runs = 0,
  baselines = [],
  courses,
  heldOut,
  reproduction,
}: PlanResult): string[] {
  if (standardError === undefined) return [];
  const { nodes } = network;
  const mean = `${withError(objective, standardError, nodes)} ${modelWords(settings).counted}`;
  return [
    `With ${describeParameters(settings).map(printable).join(", ")}.`,
    ...reproductionFinding({ reproduction }),
    `The plan leaves ${mean}, over ${formatCount(runs)} outbreaks that no search saw.`,
    ...baselines
      .slice(0, 1)
      .map(
        (best) =>
          `Its lead over ${baselinePhrase(best.method)}, with the 95% interval, is ${leadOver(best, nodes)}: ${verdictAgainst(best)}.`,
      ),
    ...(heldOut ? [heldOutFinding(heldOut, nodes)] : []),
    ...(courses ? [largeOutbreakFinding(courses)] : []),
  ];
}
