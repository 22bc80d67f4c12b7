import { z } from "zod";
import { defineTask } from "../../../../problem/define-task.ts";
import { objectiveOf } from "../../../../problem/objective.ts";
import { planSchema, solutionSchema } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { CHEAP_LEVEL_NODES } from "../coarsen.ts";
import { fillPlan } from "../fill-plan.ts";
import { anneal, annealInputSchema, annealOutputSchema } from "./anneal.ts";
import { coverInputSchema, edgeCutCover } from "./edge-cut-cover.ts";

/** Version 1 had no `isLastLevel`, which only large networks reach. */
const coarseningVersion = ({ graph }: Problem) => ({
  coarsening: graph.nodeCount > CHEAP_LEVEL_NODES ? 2 : 1,
});

/** A stretch of one annealing. */
export const annealTask = defineTask({
  name: "anneal",
  version: 1,
  versionsFor: (problem) => (problem.target === "edges" ? coarseningVersion(problem) : {}),
  input: annealInputSchema,
  output: annealOutputSchema,
  run: anneal,
});

/** A node plan that follows the network's large-scale structure, as a start for annealing. */
export const edgeCutCoverTask = defineTask({
  // Stored checkpoints know the task by this name.
  name: "outline",
  version: 1,
  versionsFor: coarseningVersion,
  input: coverInputSchema,
  output: planSchema,
  run: edgeCutCover,
});

/** The plan with the rest of the budget spent. */
export const fillTask = defineTask({
  name: "fill",
  version: 1,
  input: z.strictObject({ plan: planSchema, budget: z.number().min(0) }),
  output: solutionSchema,
  run(problem, input) {
    const plan = fillPlan(problem, input.plan, input.budget);
    return { plan, objective: objectiveOf(problem, plan) };
  },
});

export const REFINEMENT_TASKS = [annealTask, edgeCutCoverTask, fillTask];
