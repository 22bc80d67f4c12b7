// Network dismantling: the share of nodes in the largest connected component.
import { z } from "zod";
import { ELIGIBLE, IMMUNE } from "../../../problem/columns.ts";
import type { Model } from "../../../problem/problem.ts";
import { REFINEMENT_TASKS } from "../anneal/cap/tasks.ts";
import { componentEffects } from "../effects.ts";
import { searchesFor } from "../goals.ts";
import { takesFewGenerations } from "./generations.ts";
import { largestComponent } from "./objective.ts";
import { floodScreen, SCREEN_LANES } from "./screen.ts";
import { searchDismantling } from "./search.ts";

/** A walk that only stands beside the plan takes no longer than it would on so many nodes and edges: a second or two. */
const FULL_WALK_SIZE = 30_000;
/** Most of a walk's gain comes in its first steps. */
const LEAST_WALK_SHARE = 0.02;

export const dismantling = {
  name: "dismantling" as const,

  words: {
    name: "Dismantling",
    summary: "largest component",
    objective: "Largest component",
    counted: "nodes in the largest component",
    action: "remove",
    resolution: 1e-12,
  },
  inputs: {
    parameters: z.strictObject({}),
    ignoredParameters: ["beta", "mu"],
    columns: () => [ELIGIBLE, IMMUNE],
    takesCosts: true,
  },
  objective: {
    of: (problem, plan) => largestComponent(problem, plan) / problem.graph.nodeCount,
    unit: { name: "nodes", whole: (nodeCount) => nodeCount, round: Math.ceil },
    effects: componentEffects,
  },
  search: {
    ...searchesFor({
      measure: "largest",
      whole: (nodeCount) => nodeCount,
      counted: "the largest component",
      left: (size) => `its size is still ${size}`,
      search: (context, problem, start, limit, settings) =>
        searchDismantling(context, problem, start, "most" in limit ? { cap: limit.most } : limit, settings),
    }),
    tasks: REFINEMENT_TASKS,
    // Version 1 spent effort above 1 on more generations as well as on wider ones, and never took few.
    version: (problem, goal, effort) =>
      effort > 1 || takesFewGenerations(problem, "budget" in goal) ? 2 : 1,
  },
  walk: {
    // The paper takes ten times as many steps here as for an epidemic.
    iterations: 10_000,
    lanes: SCREEN_LANES,
    workPerTask: 8.5e7,
    share: ({ graph }, isStart) =>
      isStart
        ? 1
        : Math.max(LEAST_WALK_SHARE, Math.min(1, FULL_WALK_SIZE / (graph.nodeCount + graph.edgeCount))),
    screen: floodScreen,
  },
} satisfies Model;
