import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { dismantling } from "@gnna/core/models/fragmentation/dismantling/model.ts";
import { largestComponent } from "@gnna/core/models/fragmentation/dismantling/objective.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { describe, expect, test } from "vitest";
import { readFigures } from "../../../../bench/shared/figures.ts";
import { inlineContext } from "../../../../test/support/inline-executor.ts";
import { hasRealFiles, realData } from "../../../../test/support/real-data.ts";
import { share } from "../../../../test/support/share.ts";

// Less than the default effort keeps these quick. `npm run bench -- dismantling` runs every row with the defaults.
const SETTINGS = { seed: 1, effort: 0.3 };
const NETWORKS = ["email", "airline", "powergrid"];
const fileOf = (name) => `data/networks/${name}.txt`;

async function open(name) {
  const context = inlineContext();
  const network = await loadNetwork(realData(fileOf(name)));
  return { context, problem: await share(context, network, { model: "dismantling", target: "nodes" }) };
}

describe.runIf(hasRealFiles(...NETWORKS.map(fileOf)))("beside the best published program", () => {
  test.each(NETWORKS)("fewer nodes dismantle %s", async (name) => {
    const peer = readFigures("dismantling-targets").find(({ network }) => network === name);
    const { context, problem } = await open(name);
    const cap = Number(peer.largest_allowed);
    const { plan } = await dismantling.search.smallestPlan(
      context,
      problem,
      cap / problem.graph.nodeCount,
      SETTINGS,
    );
    expect(largestComponent(problem, plan)).toBeLessThanOrEqual(cap);
    expect(plan.length).toBeLessThan(0.95 * Number(peer.removed));
  });

  test.each([
    ["email", 57, "a giant that remains"],
    ["airline", 66, "a split in two"],
    ["powergrid", 49, "a few large parts"],
    ["powergrid", 494, "many small parts"],
  ])("a smaller component is left of %s with %i nodes (%s)", async (name, budget) => {
    const rows = readFigures("dismantling-budgets");
    const peer = rows.find((row) => row.network === name && Number(row.budget) === budget);
    const { context, problem } = await open(name);
    const byDegree = Int32Array.from({ length: budget }, (_, node) => node);
    const start = { plan: byDegree, objective: objectiveOf(problem, byDegree) };
    const { plan } = await dismantling.search.refine(
      context,
      problem,
      start,
      { budget: start.plan.length },
      SETTINGS,
    );
    expect(largestComponent(problem, plan)).toBeLessThan(Number(peer.largest_component));
  });
});
