// Monte Carlo against graph-tool, and centralities against igraph, on real networks.

import { readItems } from "@gnna/api/problem/source.ts";
import { loadFile } from "@gnna/cli/files/load-file.ts";
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { degreesOf } from "@gnna/core/baselines/adaptive-degree.ts";
import { betweennessScores } from "@gnna/core/baselines/betweenness-scores.ts";
import { betweennessSources } from "@gnna/core/baselines/betweenness-sources.ts";
import { collectiveInfluence } from "@gnna/core/baselines/collective-influence.ts";
import { leadingEigenpair } from "@gnna/core/baselines/eigenvector.ts";
import { findEdge } from "@gnna/core/network/graph.ts";
import { setOf } from "@gnna/core/problem/plan.ts";
import { simulatePlans } from "@gnna/core/study/simulate-plans.ts";
import { describe, expect, test } from "vitest";
import { inlineContext } from "./support/inline-executor.ts";
import { hasRealFiles, realData, realTable } from "./support/real-data.ts";
import { share } from "./support/share.ts";

const networkPath = (name) => realData(`data/networks/${name}`);

describe.runIf(hasRealFiles("reference"))("on real networks", () => {
  const rows = realTable("reference/values.csv").filter(({ how }) => how === "simulation");
  test.each(rows)("$model on $network with $plan agrees with graph-tool", async (row) => {
    const network = await loadNetwork(
      networkPath(row.network),
      row.table ? { nodes: networkPath(row.table) } : {},
    );
    const { target, plan } = await readItems(
      { readFile: loadFile },
      realData(`reference/plans/${row.plan}`),
      network,
    );
    const context = inlineContext();
    const rates = { beta: Number(row.beta), mu: Number(row.mu) };
    const problem = await share(context, network, { model: row.model, target, ...rates });
    const { mean, standardError } = (await simulatePlans(context, problem, [setOf(plan)]))[0].estimate;
    const theirError = Number(row.standard_error);
    expect(Math.abs(mean - Number(row.value))).toBeLessThan(4 * Math.hypot(standardError, theirError));
    expect(standardError).toBeLessThan(2 * theirError);
  });

  async function emailBetweenness(target) {
    const network = await loadNetwork(networkPath("email.txt"));
    const context = inlineContext();
    const problem = await share(context, network, { model: "dismantling", target });
    const scores = await betweennessScores(context, problem, betweennessSources(problem));
    return { graph: network.graph, scores, nodeOf: (id) => network.ids.indexOf(id) };
  }

  const expectSame = (ours, theirs) =>
    expect(Math.abs(ours - theirs)).toBeLessThanOrEqual(1e-9 * theirs + 1e-12);

  test("node centralities agree with igraph", async () => {
    const { graph, scores, nodeOf } = await emailBetweenness("nodes");
    const { vector } = leadingEigenpair(graph);
    const largest = Math.max(...vector);
    const influence = collectiveInfluence(graph);
    const degrees = degreesOf(graph);
    const table = realTable("reference/email-node-centralities.csv");
    expect(table).toHaveLength(graph.nodeCount);
    for (const row of table) {
      const node = nodeOf(row.node);
      expectSame(degrees[node], Number(row.degree));
      expectSame(scores[node], Number(row.betweenness));
      expectSame(vector[node] / largest, Number(row.eigenvector));
      expectSame(influence[node], Number(row.collective_influence_2));
    }
  });

  test("edge betweenness agrees with igraph", async () => {
    const { graph, scores, nodeOf } = await emailBetweenness("edges");
    const table = realTable("reference/email-edge-betweenness.csv");
    expect(table).toHaveLength(graph.edgeCount);
    for (const { source, target, betweenness } of table) {
      expectSame(scores[findEdge(graph, nodeOf(source), nodeOf(target))], Number(betweenness));
    }
  });
});
