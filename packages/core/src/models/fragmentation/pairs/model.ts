// The critical node problem (Arulselvan et al. 2009): the share of all pairs of nodes that a path still joins.
import { z } from "zod";
import { ELIGIBLE, IMMUNE } from "../../../problem/columns.ts";
import type { Model } from "../../../problem/problem.ts";
import { edgeCutCoverTask, fillTask } from "../anneal/cap/tasks.ts";
import { annealPairsTask, crossoverTask } from "../anneal/pairs/tasks.ts";
import { allPairs, connectedPairs } from "../connected-pairs.ts";
import { SCREEN_LANES } from "../dismantling/screen.ts";
import { pairEffects } from "../effects.ts";
import { searchesFor } from "../goals.ts";
import { pairsScreen } from "./screen.ts";
import { searchPairs } from "./search.ts";

export const pairs = {
  name: "pairs" as const,

  words: {
    name: "Pairs",
    summary: "connected pairs",
    objective: "Connected pairs",
    counted: "connected pairs",
    action: "remove",
    resolution: 1e-15,
    spansMagnitudes: true,
  },
  inputs: { parameters: z.strictObject({}), columns: () => [ELIGIBLE, IMMUNE], takesCosts: true },
  objective: {
    of: (problem, plan) => connectedPairs(problem, plan) / allPairs(problem.graph.nodeCount),
    unit: { name: "pairs", whole: allPairs, round: Math.floor },
    effects: pairEffects,
  },
  search: {
    ...searchesFor({
      measure: "pairs",
      whole: allPairs,
      counted: "the connected pairs",
      left: (count) => `${count} are left`,
      search: (context, problem, start, limit, settings) =>
        searchPairs(context, problem, start, "most" in limit ? { mostPairs: limit.most } : limit, settings),
    }),
    tasks: [annealPairsTask, crossoverTask, edgeCutCoverTask, fillTask],
  },
  // The search starts afresh and soon leaves the walk's plan far behind.
  walk: { lanes: SCREEN_LANES, workPerTask: 3e6, share: () => 0.1, screen: pairsScreen },
} satisfies Model;
