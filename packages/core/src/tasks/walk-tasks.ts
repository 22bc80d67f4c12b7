import { z } from "zod";
import { objectiveOf } from "../models/objective.ts";
import { planSchema } from "../problem/plan.ts";
import { defineTask } from "./define-task.ts";

export const walkTasks = {
  /** The exact objective of a plan. */
  evaluate: defineTask({
    input: z.strictObject({ plan: planSchema }),
    output: z.number(),
    run: (problem, { plan }) => objectiveOf(problem, plan),
  }),
};
