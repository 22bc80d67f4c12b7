import { z } from "zod";
import { floatsSchema } from "../numeric/array-schemas.ts";
import { planSchema, solutionSchema } from "../problem/plan.ts";
import { epidemicEffects } from "../refine/epidemic/effects.ts";
import { searchEpidemicPlan, searchInputSchema } from "../refine/epidemic/search.ts";
import { defineTask } from "./define-task.ts";

export const epidemicTasks = {
  /** One run of local search from an SIS or SIRD plan. */
  epidemicSearch: defineTask({
    input: searchInputSchema,
    output: solutionSchema.nullable(),
    run: searchEpidemicPlan,
  }),

  /** In plan order, the rise in the objective if that item alone were left out. */
  epidemicEffects: defineTask({
    input: z.strictObject({ plan: planSchema }),
    output: floatsSchema,
    run: (problem, { plan }) => epidemicEffects(problem, plan),
  }),
};
